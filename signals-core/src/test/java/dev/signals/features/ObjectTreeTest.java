package dev.signals.features;

import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.Loop;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Names, parents and children. */
class ObjectTreeTest extends Fixture {
    private final SignalObject root = new SignalObject();

    private static SignalObject named(SignalObject object, String name) {
        object.setObjectName(name);
        return object;
    }

    @EveryLoop
    void aNewObjectLivesOnItsParentsLoopOrElseTheCurrentOne(LoopKind kind) {
        Loop loop = open(kind);
        SignalObject parent = new SignalObject(loop);
        assertThat(root.loop()).isNull();
        assertThat(parent.invokeAndWait(() -> new SignalObject().loop())).isSameAs(loop);
        assertThat(new SignalObject(parent).loop()).isSameAs(loop);
    }

    @Test
    void childrenKeepTheirOrderAndLeaveWhenTheyClose() {
        List<SignalObject> children =
                range(3).stream().map(i -> new SignalObject(root)).toList();
        assertThat(root.children()).isEqualTo(children);
        children.get(1).close();
        assertThat(root.children()).containsExactly(children.get(0), children.get(2));
        assertThat(children.get(1).parent()).isNull();
        assertThat(root.isClosed()).isFalse();
    }

    @Test
    void aReparentedChildClosesWithItsNewParent() {
        SignalObject other = new SignalObject();
        SignalObject elder = new SignalObject(other);
        SignalObject moved = new SignalObject(root);
        SignalObject freed = new SignalObject(root);
        moved.setParent(other);
        elder.setParent(other);
        freed.setParent(null);
        root.close();
        assertThat(other.children()).containsExactly(elder, moved);
        assertThat(moved.isClosed()).isFalse();
        other.close();
        assertThat(moved.isClosed()).isTrue();
        assertThat(freed.isClosed()).isFalse();
    }

    @Test
    void aParentThatWouldBreakTheTreeIsRefused() {
        SignalObject grandchild = new SignalObject(new SignalObject(root));
        SignalObject closed = new SignalObject();
        closed.close();
        assertThatThrownBy(() -> root.setParent(root)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> root.setParent(grandchild))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("descendant");
        assertThatThrownBy(() -> root.setParent(new SignalObject(start("worker"))))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("worker");
        assertThatThrownBy(() -> root.setParent(closed))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed");
        assertThatThrownBy(() -> new SignalObject(closed))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed");
        assertThat(root.parent()).isNull();
    }

    @Test
    void findsTheNearestDescendantByTypeAndName() {
        SignalObject branch = new SignalObject(named(root, "x"));
        SignalObject deep = named(new SignalTimer(branch), "x");
        SignalObject near = named(new SignalObject(root), "x");
        assertThat(root.findChild(SignalObject.class, "x")).isSameAs(near);
        assertThat(root.findChild(SignalTimer.class, "x")).isSameAs(deep);
        assertThat(root.findChild(SignalObject.class, "y")).isNull();
        assertThat(root.findChildren(SignalObject.class)).containsExactly(branch, near, deep);
        assertThat(near).hasToString("SignalObject 'x'");
    }

    @Test
    void destroyedMayRescueOrCloseOtherMembersOfTheTree() {
        SignalObject first = new SignalObject(root);
        SignalObject rescued = new SignalObject(root);
        SignalObject third = new SignalObject(root);
        third.destroyed().connect(closed -> log.add("third"));
        first.destroyed().connect(closed -> {
            rescued.setParent(null);
            third.close();
            root.close();
        });
        root.close();
        assertThat(rescued.isClosed()).isFalse();
        assertThat(log).containsExactly("third");
    }

    @Test
    void aChildWhoseCloseFailsStillCloses() {
        SignalObject faulty = new SignalObject(root) {
            @Override
            public void close() {
                throw new IllegalStateException("faulty");
            }
        };
        List<SignalObject> all = List.of(faulty, new SignalObject(faulty), new SignalObject(root));
        assertThatThrownBy(root::close).hasMessage("faulty");
        assertThat(all).allMatch(SignalObject::isClosed);
    }

    @Test
    void noChildSlipsPastARacingClose() {
        List<SignalObject> parents =
                Stream.generate(SignalObject::new).limit(2_000).toList();
        List<SignalObject> children = new ArrayList<>();
        race(
                2,
                id -> parents.forEach(parent -> {
                    if (id == 0) {
                        parent.close();
                    } else if (catchThrowable(() -> children.add(new SignalObject(parent))) != null) {
                        assertThat(parent.isClosed()).isTrue();
                    }
                }));
        assertThat(children).allMatch(SignalObject::isClosed);
    }
}

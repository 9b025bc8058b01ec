package dev.signals.engine.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import dev.signals.support.Sync;
import dev.signals.testing.ManualLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** No user code runs under a tree's lock, so these tests take it themselves. */
class TreeLockTest extends Fixture {
    private static ObjectNode node() {
        return new ObjectNode(() -> {}, null);
    }

    @Test
    void whileOneTreeIsLockedAnotherIsBuiltMovedCalledAndClosed() {
        Stall held = stall();
        spawn(() -> node().treeEntry().locked(() -> {
            held.hold();
            return null;
        }));
        held.reached();

        ManualLoop first = new ManualLoop();
        ManualLoop second = new ManualLoop();
        SignalObject root = new SignalObject(first);
        SignalObject child = new SignalObject(root);
        new SignalObject(first).setParent(child);
        child.invokeLater(() -> log.add("called"));
        first.runInside(() -> root.moveTo(second));
        second.runUntilIdle();
        root.close();
        assertThat(log).containsExactly("called");
        assertThat(child.isClosed()).isTrue();
    }

    @Test
    void aTreeMovesUnderALockThatItsFormerMembersDoNotShare() {
        ObjectNode root = node();
        ObjectNode staying = node();
        ObjectNode leaving = node();
        ObjectTree.adoptNew(root, staying);
        ObjectTree.adoptNew(root, leaving);
        ObjectTree.setParent(leaving, null);
        TreeMover.move(root, new ManualLoop());
        assertThat(root.treeEntry().lock())
                .isSameAs(staying.treeEntry().lock())
                .isNotSameAs(leaving.treeEntry().lock());
    }

    @Test
    void racingAdoptionsLeaveAForestWithNoCycle() {
        List<SignalObject> objects =
                Sync.range(6).stream().map(i -> new SignalObject()).toList();
        race(3, id -> {
            Random random = new Random(id);
            for (int i = 0; i < 10_000; i++) {
                int parent = random.nextInt(objects.size() + 2);
                try {
                    objects.get(random.nextInt(objects.size()))
                            .setParent(parent < objects.size() ? objects.get(parent) : null);
                } catch (IllegalArgumentException cycle) {
                    assertThat(cycle).hasMessageContaining("descendant");
                }
            }
        });
        List<SignalObject> reached = new ArrayList<>();
        for (SignalObject object : objects) {
            assertThat(object.children()).allMatch(child -> child.parent() == object);
            if (object.parent() == null) {
                reached.add(object);
                reached.addAll(object.findChildren(SignalObject.class));
            }
        }
        assertThat(reached).containsExactlyInAnyOrderElementsOf(objects);
    }
}

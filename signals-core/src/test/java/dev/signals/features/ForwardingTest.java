package dev.signals.features;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.support.Sync.drain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.MutableSignal3;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.Slot2;
import dev.signals.Slot3;
import dev.signals.loop.Loop;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import org.junit.jupiter.api.Test;

/** A signal connected to a signal, and slots that take fewer arguments. */
class ForwardingTest extends Fixture {
    private final MutableSignal<Integer> source = new MutableSignal<>();

    @Test
    void everyArityForwardsInItsPlaceAmongTheSlots() {
        MutableSignal<Number> wider = new MutableSignal<>();
        wider.connect(value -> log.add("forwarded " + value));
        source.connect(value -> log.add("before"));
        source.forwardTo(wider);
        source.connect(value -> log.add("after"));
        source.emit(1);

        MutableSignal0 zero = new MutableSignal0();
        MutableSignal0 zeroToo = new MutableSignal0();
        zero.forwardTo(zeroToo);
        zeroToo.connect(() -> log.add("none"));
        zero.emit();

        MutableSignal2<String, String> two = new MutableSignal2<>();
        MutableSignal2<String, String> twoToo = new MutableSignal2<>();
        two.forwardTo(twoToo);
        twoToo.connect((a, b) -> log.add(a + b));
        two.emit("a", "b");

        MutableSignal3<String, String, String> three = new MutableSignal3<>();
        MutableSignal3<String, String, String> threeToo = new MutableSignal3<>();
        three.forwardTo(threeToo);
        threeToo.connect((a, b, c) -> log.add(a + b + c));
        three.emit("a", "b", "c");
        assertThat(log).containsExactly("before", "forwarded 1", "after", "none", "ab", "abc");
    }

    @EveryLoop
    void theTargetIsEmittedOnItsOwnersLoopUntilThatCloses(LoopKind kind) {
        Loop loop = open(kind);
        SignalObject owner = new SignalObject(loop);
        MutableSignal<Integer> target = new MutableSignal<>(owner);
        target.connect(value -> log.add(value + " " + loop.isCurrent()));
        Connection connection = source.forwardTo(target);
        source.emit(1);
        drain(loop);
        owner.close();
        assertThat(log).containsExactly("1 true");
        assertThat(connection.isConnected()).isFalse();
    }

    @Test
    void theTargetsOwnerIsTheSenderAndCanBlockIt() {
        SignalObject relay = new SignalObject();
        SignalObject receiver = new SignalObject();
        MutableSignal<Integer> target = new MutableSignal<>(relay);
        source.forwardTo(target);
        target.connect(receiver, value -> log.add(value + " " + (receiver.sender() == relay)));
        source.emit(1);
        relay.blockSignals(true);
        source.emit(2);
        assertThat(log).containsExactly("1 true");
    }

    @Test
    void aForwardCanBeUniqueSingleShotAndCutByItsTarget() {
        MutableSignal<Integer> target = new MutableSignal<>();
        target.connect(got::add);
        source.forwardTo(target, as(AUTO).singleShot());
        assertThat(source.forwardTo(target, as(AUTO).unique()).isConnected()).isFalse();
        source.emit(1);
        source.emit(2);
        source.forwardTo(target);
        assertThat(source.disconnectKey(target)).isTrue();
        source.emit(3);
        assertThat(got).containsExactly(1);
    }

    @Test
    void waitsAndExceptionsComeBackThroughAForward() {
        RuntimeException failure = new RuntimeException("far");
        MutableSignal<Integer> target = new MutableSignal<>();
        source.forwardTo(target);
        source.connect(value -> log.add("later"));
        target.connect(new SignalObject(start("worker")), BLOCKING_QUEUED, value -> {
            log.add("blocking");
            throw failure;
        });
        assertThatThrownBy(() -> source.emit(1)).isSameAs(failure);
        assertThat(log).containsExactly("blocking", "later");
    }

    @Test
    void aSlotMayTakeOnlyTheFirstArguments() {
        MutableSignal2<String, String> two = new MutableSignal2<>();
        MutableSignal3<String, String, String> three = new MutableSignal3<>();
        source.connect(Slot.takingNone(() -> log.add("1:")));
        two.connect(Slot2.takingNone(() -> log.add("2:")));
        two.connect(Slot2.takingFirst(a -> log.add("2:" + a)));
        three.connect(Slot3.takingNone(() -> log.add("3:")));
        three.connect(Slot3.takingFirst(a -> log.add("3:" + a)));
        three.connect(Slot3.takingFirstTwo((a, b) -> log.add("3:" + a + b)));
        source.emit(1);
        two.emit("a", "b");
        three.emit("a", "b", "c");
        assertThat(log).containsExactly("1:", "2:", "2:a", "3:", "3:a", "3:ab");
    }
}

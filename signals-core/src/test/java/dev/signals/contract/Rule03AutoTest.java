package dev.signals.contract;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.runOn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.EveryArity;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Wire;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.junit.jupiter.api.Test;

/** An auto connection is direct on the receiver's loop and queued elsewhere. */
class Rule03AutoTest extends Fixture {
    @EveryLoopAndArity
    void isDecidedAtEachEmit(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        Wire<?> signal = arity.signal();
        signal.connect(new SignalObject(loop), value -> log.add("slot on the loop: " + loop.isCurrent()));

        Stall stall = stall(loop);
        signal.emit(1);
        log.add("emitted outside");
        resume(stall, loop);
        runOn(loop, () -> {
            signal.emit(2);
            log.add("emitted inside");
        });
        assertThat(log)
                .containsExactly(
                        "emitted outside", "slot on the loop: true", "slot on the loop: true", "emitted inside");
    }

    @EveryLoopAndArity
    void isDecidedSlotBySlotAndIgnoresTheSendersLoop(LoopKind kind, Arity arity) {
        Loop here = open(kind, "here");
        Loop there = open(kind, "there");
        Wire<?> signal = arity.signal(new SignalObject(there));
        SignalObject loopless = new SignalObject();
        signal.connect(new SignalObject(there), say("there"));
        signal.connect(new SignalObject(here), say("here"));
        signal.connect(loopless, say("no loop"));
        Stall stall = stall(there);
        runOn(here, () -> signal.emit(1));
        assertThat(log).containsExactly("here", "no loop");
        resume(stall, there);
        assertThat(log).containsExactly("here", "no loop", "there");
    }

    @EveryLoopAndArity
    void queuedQueuesOnTheOwnLoopAndDirectNeverDoes(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        SignalObject receiver = new SignalObject(loop);
        Wire<?> queued = arity.signal();
        Wire<?> direct = arity.signal();
        queued.connect(receiver, QUEUED, say("queued"));
        direct.connect(receiver, DIRECT, value -> log.add("direct on the loop: " + loop.isCurrent()));
        direct.emit(1);
        runOn(loop, () -> {
            queued.emit(1);
            log.add("emitted");
        });
        drain(loop);
        assertThat(log).containsExactly("direct on the loop: false", "emitted", "queued");
    }

    @Test
    void twoLanesOnOneThreadAreTwoLoops() {
        ExecutorService thread = pool(1);
        Loop first = Loop.serial(thread);
        Loop second = Loop.serial(thread);
        MutableSignal0 signal = new MutableSignal0();
        signal.connect(new SignalObject(second), () -> log.add("slot"));
        runOn(first, () -> {
            signal.emit();
            log.add("emitted");
        });
        drain(second);
        assertThat(log).containsExactly("emitted", "slot");
    }

    @EveryArity
    void aCallThatMustQueueFailsAtEmitIfTheReceiverHasNoLoop(Arity arity) {
        for (ConnectOptions options : List.of(
                as(QUEUED),
                as(BLOCKING_QUEUED),
                as(AUTO).conflated(),
                as(QUEUED).singleShot())) {
            SignalObject receiver = new SignalObject();
            receiver.setObjectName("homeless");
            Wire<?> signal = arity.signal();
            signal.connect(receiver, options, got::add);
            assertThatThrownBy(() -> signal.emit(1))
                    .isInstanceOf(DeliveryException.class)
                    .hasMessageContainingAll("homeless", "no loop", "moveTo");

            EventLoop loop = start("worker");
            receiver.moveTo(loop);
            signal.emit(2);
            drain(loop);
        }
        assertThat(got).isEqualTo(arity.carried(2, 2, 2, 2));
    }
}

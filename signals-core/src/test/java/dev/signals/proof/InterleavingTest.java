package dev.signals.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** Single meetings of threads, forced step by step. */
class InterleavingTest {
    @Test
    void aCycleIsSeenThoughTheRunningSlotHasMovedItsReceiverAway() {
        try (EventLoop own = EventLoop.forCurrentThread();
                EventLoop other = EventLoop.start("other");
                EventLoop idle = EventLoop.start("idle")) {
            SignalObject worker = new SignalObject(other);
            assertThatThrownBy(() -> worker.invokeAndWait(() -> {
                        worker.moveTo(idle);
                        return new SignalObject(own).invokeAndWait(() -> 0);
                    }))
                    .isInstanceOf(DeadlockException.class);
        }
    }

    @Test
    void anEmitterThatWaitsForRoomFailsIfTheLoopClosesFirst() {
        EventLoop loop = EventLoop.forCurrentThread();
        loop.setErrorHandler((error, source) -> {});
        List<String> received = new ArrayList<>();
        MutableSignal<String> signal = new MutableSignal<>();
        signal.connect(
                new SignalObject(loop),
                ConnectOptions.of(ConnectionType.QUEUED).bounded(1, Overflow.WAIT),
                received::add);
        signal.emit("accepted");
        FutureTask<Void> emit = new FutureTask<>(() -> signal.emit("waiting"), null);
        Thread emitter = new Thread(emit);
        emitter.start();
        while (emitter.getState() != Thread.State.TIMED_WAITING && !emit.isDone()) {
            Thread.yield();
        }
        loop.close();
        assertThatThrownBy(emit::get).hasCauseInstanceOf(DeliveryException.class);
        assertThat(received).containsExactly("accepted");
    }

    @Test
    void aLoopStartedByADaemonKeepsTheJvmAlive() throws Exception {
        FutureTask<EventLoop> start = new FutureTask<>(() -> EventLoop.start("started by a daemon"));
        Thread daemon = new Thread(start);
        daemon.setDaemon(true);
        daemon.start();
        try (EventLoop loop = start.get()) {
            assertThat(new SignalObject(loop)
                            .invokeAndWait(Thread::currentThread)
                            .isDaemon())
                    .isFalse();
        }
    }
}

package dev.signals.benchmarks;

import dev.signals.ConnectionType;
import dev.signals.Diagnostics;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * The whole cost of a queued call, with and without a listener of {@code Diagnostics.onCall}. One thread queues the calls
 * and then runs them, so neither side's work hides behind the other's.
 */
@OperationsPerInvocation(QueuedCallCost.CALLS)
public class QueuedCallCost extends Timed {
    static final int CALLS = 1_000;

    @Param("signals")
    public String peer;

    /** A loop on the benchmark's thread, with a signal for each kind of message. */
    @State(Scope.Thread)
    public static class OwnLoop {
        private final EventLoop loop = EventLoop.forCurrentThread();
        private final MutableSignal<Message>[] signals =
                new Sink().signalsTo(new SignalObject(loop), ConnectionType.QUEUED);

        void queueAndRun() {
            for (int i = 0; i < CALLS; i++) {
                Message message = Message.of(i);
                signals[message.kind].emit(message);
            }
            loop.processEvents();
        }

        @TearDown
        public void close() {
            loop.close();
        }
    }

    /** A listener that reads what a metric would. */
    @State(Scope.Thread)
    public static class Listener {
        long total;
        private Diagnostics.Registration registration;

        @Setup
        public void register() {
            registration = Diagnostics.onCall(
                    call -> total += call.signalName().length() + call.runTime().toNanos());
        }

        @TearDown
        public void close() {
            registration.close();
        }
    }

    @Benchmark
    @Work(value = "Queue and run a call on one thread", section = Work.Section.BASIC)
    public void unreported(OwnLoop own) {
        own.queueAndRun();
    }

    @Benchmark
    @Work(value = "Queue and run a call, with an `onCall` listener", section = Work.Section.BASIC)
    public long withListener(OwnLoop own, Listener listener) {
        own.queueAndRun();
        return listener.total;
    }
}

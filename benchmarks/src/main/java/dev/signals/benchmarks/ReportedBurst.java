package dev.signals.benchmarks;

import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** {@link QueuedBurst}'s burst to another thread, with a listener of {@code Diagnostics.onCall}. */
@OperationsPerInvocation(Message.BURST)
public class ReportedBurst extends TimedAcrossThreads {
    @Param("signals")
    public String peer;

    private MutableSignal<Message>[] signals;

    @Setup
    public void connect() {
        signals = new Sink().signalsTo(newReceiver(), ConnectionType.AUTO);
    }

    @Benchmark
    @Work(value = "Queued burst, with an `onCall` listener", section = Work.Section.BASIC)
    public void burst(QueuedCallCost.Listener listener) throws InterruptedException {
        Message.burst(message -> signals[message.kind].emit(message));
    }
}

package dev.signals.benchmarks;

import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A burst collected on another thread, by a collector that needs only the latest value. */
@OperationsPerInvocation(Message.BURST)
public class ConflatedBurst extends TimedAcrossThreads {
    @Param({"signals", "channel"})
    public String peer;

    private Consumer<Message> send;

    @Setup
    public void collect() {
        Coroutines<Message> coroutines = own(new Coroutines<Message>());
        Consumer<Message> handler = new Sink().byKind();
        send = switch (peer) {
            case "signals" -> coroutines.conflatedSignalFlow(handler);
            case "channel" -> coroutines.conflatedChannel(handler);
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "Burst through a conflated flow, to a thread of its own", section = Work.Section.BASIC)
    public void burst() throws InterruptedException {
        Message.burst(send);
    }
}

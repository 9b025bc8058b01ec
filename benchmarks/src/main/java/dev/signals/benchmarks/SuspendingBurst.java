package dev.signals.benchmarks;

import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A burst from a plain thread to a suspending consumer on {@code Dispatchers.Default}. */
@OperationsPerInvocation(Message.BURST)
public class SuspendingBurst extends TimedAcrossThreads {
    @Param({"signals", "channel", "sharedFlow"})
    public String peer;

    private Consumer<Message> send;

    @Setup
    public void connect() {
        Coroutines<Message> coroutines = own(Coroutines.<Message>onDefault());
        Consumer<Message> handler = new Sink().byKind();
        send = switch (peer) {
            case "signals" -> coroutines.suspendingSlot(handler);
            case "channel" -> coroutines.channel(handler);
            case "sharedFlow" -> coroutines.sharedFlow(handler);
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "Burst to a suspending slot on `Default`", section = Work.Section.APPLICATION)
    public void burst() throws InterruptedException {
        Message.burst(send);
    }
}

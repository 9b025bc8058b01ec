package dev.signals.benchmarks;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A burst to 16 collectors on {@code Dispatchers.Default}. The time is for one value to reach them all. */
@OperationsPerInvocation(Message.BURST)
public class ManyCollectors extends TimedAcrossThreads {
    private static final int COLLECTORS = 16;

    @Param({"signals", "sharedFlow"})
    public String peer;

    private Consumer<Message> send;

    @Setup
    public void connect() {
        Coroutines<Message> coroutines = own(Coroutines.<Message>onDefault());
        List<Consumer<Message>> handlers =
                Stream.generate(() -> new Sink().byKind()).limit(COLLECTORS).toList();
        send = switch (peer) {
            case "signals" -> coroutines.signalFlow(handlers);
            case "sharedFlow" -> coroutines.sharedFlow(handlers);
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "Burst to 16 flow collectors on `Default`", section = Work.Section.APPLICATION)
    public void burst() throws InterruptedException {
        Message.burst(send, COLLECTORS);
    }
}

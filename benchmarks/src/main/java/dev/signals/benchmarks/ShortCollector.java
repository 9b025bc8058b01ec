package dev.signals.benchmarks;

import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The whole life of a collector that takes one value. */
public class ShortCollector extends TimedAcrossThreads {
    @Param({"signals", "sharedFlow"})
    public String peer;

    private final Message message = Message.of(0);
    private Consumer<Message> cycle;

    @Setup
    public void connect() {
        Coroutines<Message> coroutines = own(Coroutines.<Message>onDefault());
        Consumer<Message> handler = new Sink().byKind();
        cycle = switch (peer) {
            case "signals" -> coroutines.shortSignalCollector(handler);
            case "sharedFlow" -> coroutines.shortSharedFlowCollector(handler);
            default -> throw noSuchPeer(peer);
        };
        CountDownLatch handled = new CountDownLatch(1);
        cycle.accept(new Message(0, handled));
        if (handled.getCount() > 0) {
            throw new IllegalStateException(peer + " was cancelled before it took its value");
        }
    }

    @Benchmark
    @Work(value = "Start an unconfined collector, emit once, cancel it", section = Work.Section.APPLICATION)
    public void collectOnce() {
        cycle.accept(message);
    }
}

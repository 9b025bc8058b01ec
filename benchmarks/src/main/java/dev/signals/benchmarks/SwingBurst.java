package dev.signals.benchmarks;

import dev.signals.interop.SwingLoop;
import java.awt.EventQueue;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A burst to Swing's event thread, where each call keeps its place among Swing's other events. */
@OperationsPerInvocation(Message.BURST)
public class SwingBurst extends TimedAcrossThreads {
    @Param({"signals", "invokeLater"})
    public String peer;

    private Consumer<Message> send;

    @Setup
    public void connect() {
        Consumer<Message> handler = new Sink().byKind();
        send = switch (peer) {
            case "signals" -> PoolBurst.slotOn(SwingLoop.get(), handler);
            case "invokeLater" -> message -> EventQueue.invokeLater(() -> handler.accept(message));
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "Burst to Swing's thread, in order with its other events", section = Work.Section.APPLICATION)
    public void burst() throws InterruptedException {
        Message.burst(send);
    }
}

package dev.signals.benchmarks;

import java.util.List;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A burst collected from a Flow on another thread, with nothing lost. */
@OperationsPerInvocation(Message.BURST)
public class FlowBurst extends TimedAcrossThreads {
    @Param({"signals", "callbackFlow", "sharedFlow", "channel"})
    public String peer;

    private Consumer<Message> send;

    @Setup
    public void collect() {
        Coroutines<Message> coroutines = own(new Coroutines<Message>());
        Consumer<Message> handler = new Sink().byKind();
        send = switch (peer) {
            case "signals" -> coroutines.signalFlow(List.of(handler));
            case "callbackFlow" -> coroutines.callbackFlow(handler);
            case "sharedFlow" -> coroutines.sharedFlow(handler);
            case "channel" -> coroutines.channelFlow(handler);
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "Burst through a flow, to a thread of its own", section = Work.Section.BASIC)
    public void burst() throws InterruptedException {
        Message.burst(send);
    }
}

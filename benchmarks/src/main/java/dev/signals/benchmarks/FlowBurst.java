package dev.signals.benchmarks;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** A burst collected from a Flow on another thread, with nothing lost. */
@OperationsPerInvocation(Message.BURST)
@Warmup(iterations = 8, time = 400, timeUnit = TimeUnit.MILLISECONDS) // Two busy threads leave the JIT no core.
@Measurement(iterations = 8, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class FlowBurst extends Timed {
    @Param({"signals", "callbackFlow", "sharedFlow", "channel"})
    public String peer;

    private Consumer<Message> send;

    @Setup
    public void collect() {
        Coroutines<Message> coroutines = own(new Coroutines<Message>());
        Consumer<Message> handler = new Sink().byKind();
        send = switch (peer) {
            case "signals" -> coroutines.signalFlow(handler);
            case "callbackFlow" -> coroutines.callbackFlow(handler);
            case "sharedFlow" -> coroutines.sharedFlow(handler);
            case "channel" -> coroutines.channelFlow(handler);
            default -> throw new IllegalArgumentException("No such peer: " + peer);
        };
    }

    @Benchmark
    public void burst() throws InterruptedException {
        Message.burst(send);
    }
}

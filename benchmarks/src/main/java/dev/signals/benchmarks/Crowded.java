package dev.signals.benchmarks;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;

/** More busy threads than cores, where spinning takes time from those it waits for: eight callers, each with its own loop. */
@Threads(8)
@Warmup(iterations = 8, time = 400, timeUnit = TimeUnit.MILLISECONDS) // The JIT compiler also has to wait for a core.
@State(Scope.Thread)
public class Crowded extends TimedAcrossThreads {
    @Param({"signals", "executor"})
    public String peer;

    private Runnable calls;
    private Consumer<Message> send;

    @Setup
    public void connect() {
        send = IdleCall.sender(this, peer);
        calls = RoundTrip.repeated(
                peer.equals("signals")
                        ? RoundTrip.blockingEmit(new Sink(), newReceiver())
                        : RoundTrip.submitAndGet(new Sink(), newExecutor()));
    }

    @Benchmark
    @OperationsPerInvocation(RoundTrip.CALLS)
    @Work(value = "Blocking round trip, eight loops", section = Work.Section.BASIC)
    public void roundTrip() {
        calls.run();
    }

    @Benchmark
    @OperationsPerInvocation(Message.BURST)
    @Work(value = "Queued burst, eight loops", section = Work.Section.BASIC)
    public void burst() throws InterruptedException {
        Message.burst(send);
    }
}

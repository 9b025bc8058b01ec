package dev.signals.benchmarks;

import dev.signals.ConnectionType;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Calls from a coroutine to another thread, back to back. The coroutine suspends until each has finished. */
@OperationsPerInvocation(RoundTrip.CALLS)
public class RoundTripSuspending extends TimedAcrossThreads {
    @Param({"signals", "withContext"})
    public String peer;

    private Runnable calls;

    @Setup
    public void connect() {
        Sink sink = new Sink();
        Coroutines<Message> coroutines = own(new Coroutines<Message>());
        calls = switch (peer) {
            case "signals" ->
                coroutines.emitSuspending(
                        sink.signalsTo(newReceiver(), ConnectionType.BLOCKING_QUEUED), Message::of, RoundTrip.CALLS);
            case "withContext" -> coroutines.withContext(sink.byKind(), Message::of, RoundTrip.CALLS);
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "`emitSuspending` round trip to an `EventLoop`", section = Work.Section.BASIC)
    public void call() {
        calls.run();
    }
}

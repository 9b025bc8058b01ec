package dev.signals.benchmarks;

import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One coroutine calls another and waits until the call has finished. Both are on {@code Dispatchers.Default}. */
@OperationsPerInvocation(SuspendingCall.CALLS)
public class SuspendingCall extends TimedAcrossThreads {
    static final int CALLS = 5_000;

    @Param({"signals", "channelActor"})
    public String peer;

    private ObjIntConsumer<IntFunction<Message>> sendAll;

    @Setup
    public void connect() {
        SuspendingSenders<Message> works = own(new SuspendingSenders<Message>());
        Consumer<Message> handler = new Sink().byKind();
        sendAll = switch (peer) {
            case "signals" -> works.blockingQueuedSlot(handler);
            case "channelActor" -> works.actor(handler);
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(
            value = "`emitSuspending` to a blocking-queued suspending slot, both on `Default`",
            section = Work.Section.APPLICATION)
    public void call() throws InterruptedException {
        Message.series(sendAll, CALLS);
    }
}

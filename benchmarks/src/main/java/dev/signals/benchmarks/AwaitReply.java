package dev.signals.benchmarks;

import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A coroutine starts to listen, sends a request that is answered at once, and takes the reply. */
@OperationsPerInvocation(AwaitReply.CALLS)
public class AwaitReply extends TimedAcrossThreads {
    static final int CALLS = 5_000;

    @Param({"signals", "sharedFlow"})
    public String peer;

    private ObjIntConsumer<IntFunction<Message>> sendAll;

    @Setup
    public void connect() {
        SuspendingSenders<Message> works = own(new SuspendingSenders<Message>());
        Consumer<Message> handler = new Sink().byKind();
        sendAll = switch (peer) {
            case "signals" -> works.awaitAfter(handler);
            case "sharedFlow" -> works.firstOnSubscription(handler);
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "`awaitAfter` with an immediate reply", section = Work.Section.APPLICATION)
    public void request() throws InterruptedException {
        Message.series(sendAll, CALLS);
    }
}

package dev.signals.benchmarks;

import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A producer that suspends while 64 values wait for the collector. Both are on {@code Dispatchers.Default}. */
@OperationsPerInvocation(Message.BURST)
public class BoundedFlow extends TimedAcrossThreads {
    @Param({"signals", "channel", "sharedFlow"})
    public String peer;

    private ObjIntConsumer<IntFunction<Message>> sendAll;

    @Setup
    public void connect() {
        SuspendingSenders<Message> works = own(new SuspendingSenders<Message>());
        Consumer<Message> handler = new Sink().byKind();
        sendAll = switch (peer) {
            case "signals" -> works.boundedSignalFlow(handler);
            case "channel" -> works.boundedChannel(handler);
            case "sharedFlow" -> works.boundedSharedFlow(handler);
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "`emitSuspending` into a flow of capacity 64", section = Work.Section.APPLICATION)
    public void burst() throws InterruptedException {
        Message.series(sendAll, Message.BURST);
    }
}

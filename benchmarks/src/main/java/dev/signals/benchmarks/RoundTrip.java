package dev.signals.benchmarks;

import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Calls to another thread, back to back, each waited for. */
@OperationsPerInvocation(RoundTrip.CALLS)
public class RoundTrip extends TimedAcrossThreads {
    static final int CALLS = 200;

    @Param({"signals", "executor", "bareSpinning"})
    public String peer;

    private Runnable calls;

    @Setup
    public void connect() {
        Sink sink = new Sink();
        calls = switch (peer) {
            case "signals" -> repeated(blockingEmit(sink, newReceiver()));
            case "executor" -> repeated(submitAndGet(sink, newExecutor()));
            case "bareSpinning" -> repeated(spinning(sink.byKind()));
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "Blocking round trip", section = Work.Section.BASIC)
    public void call() {
        calls.run();
    }

    static Runnable repeated(Consumer<Message> call) {
        return () -> {
            for (int i = 0; i < CALLS; i++) {
                call.accept(Message.of(i));
            }
        };
    }

    static Consumer<Message> blockingEmit(Sink sink, SignalObject receiver) {
        MutableSignal<Message>[] signals = sink.signalsTo(receiver, ConnectionType.BLOCKING_QUEUED);
        return message -> signals[message.kind].emit(message);
    }

    static Consumer<Message> submitAndGet(Sink sink, ExecutorService executor) {
        Consumer<Message> handler = sink.byKind();
        return message -> {
            try {
                executor.submit(() -> handler.accept(message)).get();
            } catch (InterruptedException | ExecutionException e) {
                throw new IllegalStateException(e);
            }
        };
    }

    private Consumer<Message> spinning(Consumer<Message> handler) {
        AtomicReference<@Nullable Message> box = new AtomicReference<>();
        newExecutor().execute(() -> {
            while (!Thread.currentThread().isInterrupted()) {
                Message message = box.get();
                if (message != null) {
                    handler.accept(message);
                    box.lazySet(null);
                }
                Thread.onSpinWait();
            }
        });
        return message -> {
            box.lazySet(message);
            while (box.get() != null) {
                Thread.onSpinWait();
            }
        };
    }
}

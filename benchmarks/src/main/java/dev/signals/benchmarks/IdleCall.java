package dev.signals.benchmarks;

import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One call to a thread that has been idle for a millisecond, timed until it has been handled. */
@Measurement(iterations = 12, time = 300, timeUnit = TimeUnit.MILLISECONDS) // Wake-up times scatter widely.
public class IdleCall extends Timed {
    @Param({"signals", "executor"})
    public String peer;

    private Consumer<Message> send;

    @Setup
    public void connect() {
        send = sender(this, peer);
    }

    /** Queues messages to a new thread that {@code owner} will stop. */
    static Consumer<Message> sender(Timed owner, String peer) {
        Sink sink = new Sink();
        if (peer.equals("signals")) {
            MutableSignal<Message>[] signals = sink.signalsTo(owner.newReceiver(), ConnectionType.AUTO);
            return message -> signals[message.kind].emit(message);
        }
        ExecutorService executor = owner.newExecutor();
        Consumer<Message> handler = sink.byKind();
        return message -> executor.execute(() -> handler.accept(message));
    }

    @Setup(Level.Invocation)
    public void letItGoIdle() {
        LockSupport.parkNanos(1_000_000);
    }

    @Benchmark
    @Work(value = "Call to an idle loop", section = Work.Section.BASIC)
    public void call() throws InterruptedException {
        CountDownLatch handled = new CountDownLatch(1);
        send.accept(new Message(0, handled));
        handled.await();
    }
}

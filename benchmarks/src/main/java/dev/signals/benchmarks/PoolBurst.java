package dev.signals.benchmarks;

import com.google.common.util.concurrent.MoreExecutors;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.reactivex.rxjava3.subjects.PublishSubject;
import io.reactivex.rxjava3.subjects.Subject;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A burst to a consumer that takes its calls one at a time, in order, on a shared pool of two threads. */
@OperationsPerInvocation(Message.BURST)
public class PoolBurst extends TimedAcrossThreads {
    @Param({"signals", "rxJava", "guava"})
    public String peer;

    private Consumer<Message> send;

    @Setup
    public void connect() {
        ExecutorService pool = Executors.newFixedThreadPool(2);
        own(pool::shutdownNow);
        Consumer<Message> handler = new Sink().byKind();
        send = switch (peer) {
            case "signals" -> slotOn(Loop.serial(pool), handler);
            case "rxJava" -> observeOn(this, pool, handler, 1);
            case "guava" -> {
                Executor sequential = MoreExecutors.newSequentialExecutor(pool);
                yield message -> sequential.execute(() -> handler.accept(message));
            }
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "Burst to a slot on a pool of two", section = Work.Section.APPLICATION)
    public void burst() throws InterruptedException {
        Message.burst(send);
    }

    static Consumer<Message> slotOn(Loop loop, Consumer<Message> handler) {
        MutableSignal<Message> signal = new MutableSignal<>();
        signal.connect(new SignalObject(loop), handler::accept);
        return signal::emit;
    }

    /** RxJava requires a serialized subject only when there are several producers, so a single one does not pay for it. */
    static Consumer<Message> observeOn(Timed owner, Executor executor, Consumer<Message> handler, int producers) {
        Subject<Message> plain = PublishSubject.create();
        Subject<Message> subject = producers > 1 ? plain.toSerialized() : plain;
        owner.own(subject.observeOn(Schedulers.from(executor)).subscribe(handler::accept)::dispose);
        return subject::onNext;
    }
}

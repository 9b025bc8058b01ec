package dev.signals.benchmarks;

import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.YieldingWaitStrategy;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import com.lmax.disruptor.util.DaemonThreadFactory;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.BenchmarkParams;

/** A burst of calls to another thread, timed until the last has been handled. */
@OperationsPerInvocation(Message.BURST)
public class QueuedBurst extends TimedAcrossThreads {
    @Param({"signals", "rxJava", "channel", "sharedFlow", "executor", "disruptor", "bareJcTools"})
    public String peer;

    private final Sink sink = new Sink();
    private Consumer<Message> send;

    @Setup
    public void connect(BenchmarkParams params) {
        Consumer<Message> handler = sink.byKind();
        send = switch (peer) {
            case "signals" -> {
                MutableSignal<Message>[] signals = sink.signalsTo(newReceiver(), ConnectionType.AUTO);
                yield message -> signals[message.kind].emit(message);
            }
            case "rxJava" -> PoolBurst.observeOn(this, newExecutor(), handler, params.getThreads());
            case "channel" -> own(new Coroutines<Message>()).channel(handler);
            case "sharedFlow" -> own(new Coroutines<Message>()).sharedFlow(handler);
            case "executor" -> {
                ExecutorService executor = newExecutor();
                yield message -> executor.execute(() -> handler.accept(message));
            }
            case "disruptor" -> disruptor(handler);
            case "bareJcTools" -> bareLoop(handler);
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "Burst to an `EventLoop`", section = Work.Section.APPLICATION)
    public void oneProducer() throws InterruptedException {
        Message.burst(send);
    }

    @Benchmark
    @Threads(2)
    @Work(value = "Queued burst, two producers", section = Work.Section.BASIC)
    public void twoProducers() throws InterruptedException {
        Message.burst(send);
    }

    private Consumer<Message> disruptor(Consumer<Message> handler) {
        Disruptor<Message[]> disruptor = new Disruptor<>(
                () -> new Message[1],
                1 << 16,
                DaemonThreadFactory.INSTANCE,
                ProducerType.MULTI,
                new YieldingWaitStrategy());
        disruptor.handleEventsWith((cell, sequence, endOfBatch) -> handler.accept(cell[0]));
        RingBuffer<Message[]> ring = disruptor.start();
        own(disruptor::halt);
        return message -> ring.publishEvent((cell, sequence, value) -> cell[0] = value, message);
    }

    /** A queue and a thread that never sleeps, which backs off briefly when it has caught up. */
    private Consumer<Message> bareLoop(Consumer<Message> handler) {
        MpscUnboundedAtomicArrayQueue<Message> queue = new MpscUnboundedAtomicArrayQueue<>(1024);
        newExecutor().execute(() -> {
            while (!Thread.currentThread().isInterrupted()) {
                for (Message message = queue.relaxedPoll(); message != null; message = queue.relaxedPoll()) {
                    handler.accept(message);
                }
                for (int i = 0; i < 128; i++) {
                    Thread.onSpinWait();
                }
            }
        });
        return queue::offer;
    }
}

package dev.signals.interop;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.LoopThread;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.testing.ManualLoop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.SubmissionPublisher;
import org.junit.jupiter.api.Test;

/** Rule 12 for waits that block no thread: the loop stops, unannounced, after the wait has begun. */
class StoppedLoopTest {
    private final CountDownLatch proceed = new CountDownLatch(1);

    private static void assertFails(Future<?> wait, String because) {
        assertThatThrownBy(wait::get)
                .cause()
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining(because);
    }

    @Test
    void aPoolDiscardsTheCall() {
        ExecutorService pool = Executors.newSingleThreadExecutor();
        pool.execute(new FutureTask<>(() -> new CompletableFuture<>().get()));
        Future<Integer> call = Signals.invokeAsync(new SignalObject(Loop.serial(pool)), () -> 1);
        assertThat(call).isNotDone();
        pool.shutdownNow();
        assertFails(call, "shut down");
    }

    @Test
    void theLoopsThreadEnds() throws Exception {
        FutureTask<Future<Integer>> ask =
                new FutureTask<>(() -> Signals.invokeAsync(new SignalObject(EventLoop.forCurrentThread()), () -> 1));
        new Thread(ask).start();
        assertFails(ask.get(), "not running");
    }

    @Test
    void theReceiverMovesToAStoppedThread() {
        try (LoopThread stopped = new LoopThread("stopped")) {
            ManualLoop loop = new ManualLoop();
            SignalObject receiver = new SignalObject(loop);
            Future<Integer> call = Signals.invokeAsync(receiver, () -> 1);
            loop.runInside(() -> receiver.moveTo(stopped.eventLoop()));
            assertFails(call, "not running");
        }
    }

    @Test
    void theThreadQuitsBeforeItMakesRoom() {
        try (LoopThread thread = new LoopThread("worker")) {
            thread.eventLoop().execute(() -> Support.await(proceed));
            thread.start();
            thread.quit();
            MutableSignal<Integer> signal = new MutableSignal<>();
            SignalObject receiver = new SignalObject(thread.eventLoop());
            signal.connect(receiver, ConnectOptions.of(QUEUED).bounded(1, Overflow.WAIT), value -> {});
            signal.emit(1);
            Future<Void> emit = Signals.emitAsync(signal, 2);
            proceed.countDown();
            assertFails(emit, "not running");
            receiver.close();
        }
    }

    @Test
    void theThreadQuitsBetweenTwoItemsOfAPublisher() {
        try (LoopThread thread = new LoopThread("worker");
                SubmissionPublisher<Integer> items = new SubmissionPublisher<>(Runnable::run, 2)) {
            thread.start();
            MutableSignal<Integer> signal = new MutableSignal<>();
            signal.connect(new SignalObject(thread.eventLoop()), BLOCKING_QUEUED, value -> {
                Support.await(proceed);
                thread.quit();
            });
            Future<Void> all = Signals.emitAll(signal, items);
            items.submit(1);
            items.submit(2);
            proceed.countDown();
            assertFails(all, "not running");
        }
    }
}

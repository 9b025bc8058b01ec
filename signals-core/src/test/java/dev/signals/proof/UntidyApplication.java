package dev.signals.proof;

import dev.signals.LoopThread;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Code that {@link ClassLoaderLeakTest} loads and discards. It stops its loops and executors, but none of its timers. */
public final class UntidyApplication implements Callable<Integer> {
    /** Reachable for as long as the class loader is, so holding a timer weakly would not do. */
    private static final List<SignalTimer> TIMERS = new ArrayList<>();

    /** Returns how many timers it left running. */
    @Override
    @SuppressWarnings("UnnecessaryMethodReference") // It hides the shutdown from the lane.
    public Integer call() throws InterruptedException {
        EventLoop loop = EventLoop.start("loop");
        LoopThread thread = new LoopThread("thread");
        thread.start();
        ExecutorService pool = Executors.newFixedThreadPool(1);
        for (Loop each : List.of(loop, thread.eventLoop(), Loop.serial(loop), Loop.serial(pool))) {
            startTimer(each, Duration.ofMillis(1));
            startTimer(each, Duration.ofHours(1));
            TIMERS.add(SignalTimer.singleShot(Duration.ofHours(1), new SignalObject(each), () -> {}));
        }

        // The pool is stopped with this timer's tick in its queue.
        CountDownLatch busy = new CountDownLatch(1);
        var unused = pool.submit(() -> {
            busy.countDown();
            new CountDownLatch(1).await();
            return null;
        });
        busy.await();
        Loop hidden = Loop.serial(pool::execute);
        startTimer(hidden, Duration.ofMillis(1));
        while (hidden.pendingCount() == 0) {
            Thread.onSpinWait();
        }

        pool.shutdownNow();
        thread.quit();
        thread.join();
        loop.close();
        return TIMERS.size();
    }

    private static void startTimer(Loop loop, Duration interval) {
        loop.setErrorHandler((failure, source) -> {});
        SignalTimer timer = new SignalTimer(loop);
        timer.start(interval);
        TIMERS.add(timer);
    }
}

package dev.signals.loop;

import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.support.Errors;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A lane does not harm the executor that it shares, even one that hides its queue and its shutdown. */
@SuppressWarnings("UnnecessaryMethodReference") // It hides the kind of executor from the lane.
class GuestLaneTest extends Fixture {
    private final Stall stall = stall();

    private ThreadPoolExecutor busyPool(int room) {
        ThreadPoolExecutor pool =
                own(new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(room)));
        pool.execute(stall::hold);
        stall.reached();
        return pool;
    }

    private static Executor counting(AtomicInteger attempts, Executor executor) {
        return task -> {
            try {
                executor.execute(task);
            } finally {
                attempts.incrementAndGet();
            }
        };
    }

    /** Each case needs a probe, which comes after three seconds, so they share that time. */
    @Test
    void probesTellABusyAFullAClosingAStoppedAndALossyExecutorApart() {
        ThreadPoolExecutor busy = busyPool(200);
        Executor hidden = busy::execute;
        List<Loop> many = Stream.generate(() -> Loop.serial(hidden)).limit(100).toList();
        many.forEach(lane -> lane.execute(() -> got.add(1)));

        AtomicInteger fullAttempts = new AtomicInteger();
        Loop onFull = Loop.serial(counting(fullAttempts, busyPool(1)));
        onFull.execute(() -> log.add("full"));

        AtomicInteger closingAttempts = new AtomicInteger();
        ThreadPoolExecutor closing = busyPool(4);
        Loop onClosing = Loop.serial(counting(closingAttempts, closing));
        onClosing.execute(() -> log.add("closing"));
        closing.shutdown();

        ExecutorService stopped = pool(1);
        CompletableFuture<Object> never = new CompletableFuture<>();
        CountDownLatch occupied = new CountDownLatch(1);
        var unused = stopped.submit(() -> {
            occupied.countDown();
            return never.get();
        });
        await(occupied);
        Loop onStopped = Loop.serial(stopped::execute);
        Errors errors = errorsOf(onStopped);
        MutableSignal<Integer> signal = new MutableSignal<>();
        Connection connection = signal.connect(new SignalObject(onStopped), value -> log.add("stopped"));
        signal.emit(1);
        stopped.shutdownNow();
        signal.emit(2);

        ExecutorService behindLossy = pool(1);
        AtomicBoolean lost = new AtomicBoolean();
        Loop onLossy = Loop.serial(task -> {
            if (lost.getAndSet(true)) {
                behindLossy.execute(task);
            }
        });
        onLossy.execute(() -> log.add("lossy"));
        assertThat(busy.getQueue()).hasSize(100);

        range(2).forEach(i -> assertThat(errors.take().error()).hasMessageContaining("has stopped"));
        assertThat(connection.droppedCount()).isEqualTo(2);
        assertThat(onStopped.pendingCount()).isZero();
        until("two probes have been refused", () -> fullAttempts.get() >= 3 && closingAttempts.get() >= 3);
        until("the lost turn has been replaced", () -> log.contains("lossy"));
        assertThat(busy.getQueue()).hasSize(101);

        stall.release();
        until("the waiting calls have run", () -> got.size() == 100 && log.size() == 3);
        assertThat(log).containsExactlyInAnyOrder("lossy", "full", "closing");
        assertThat(List.of(many.get(0), onFull, onClosing, onLossy)).allMatch(lane -> lane.pendingCount() == 0);
    }

    @Test
    void aCallThatWaitsForASecondTakesOnePlaceInAHiddenQueue() {
        ThreadPoolExecutor pool = busyPool(4);
        Loop lane = Loop.serial(pool::execute);
        lane.execute(() -> log.add("ran"));
        CountDownLatch later = new CountDownLatch(1);
        LoopClock.system().after(Duration.ofSeconds(1), later::countDown);
        await(later);
        assertThat(pool.getQueue()).hasSize(1);
        resume(stall, lane);
        assertThat(log).containsExactly("ran");
    }

    @Test
    @Tag("long")
    void anExecutorThatGivesNoReasonCountsAsStoppedAfterSecondsOfRefusals() {
        AtomicBoolean accepted = new AtomicBoolean();
        Loop lane = Loop.serial(task -> {
            if (accepted.getAndSet(true)) {
                throw new RejectedExecutionException("closed");
            }
        });
        Errors errors = errorsOf(lane);
        lane.execute(() -> log.add("ran"));
        assertThat(errors.take().error()).hasMessageContaining("has stopped");
    }

    @Test
    void anInterruptOnAFullHiddenPoolIsNoShutdown() {
        ThreadPoolExecutor pool = own(new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(1)));
        Loop lane = Loop.serial(pool::execute);
        Stall inside = stall(lane);
        lane.execute(() -> Thread.currentThread().interrupt());
        lane.execute(() -> log.add("ran"));
        pool.execute(() -> {});
        inside.release();
        until("the call has run", () -> log.contains("ran"));
    }

    @ParameterizedTest
    @CsvSource({"1, false", "1, true", "2, false", "2, true"})
    void tasksThatForkAndJoinFinishBesideBusyLanes(int workers, boolean fifo) {
        ForkJoinPool pool = own(new ForkJoinPool(workers, ForkJoinPool.defaultForkJoinWorkerThreadFactory, null, fifo));
        AtomicBoolean done = new AtomicBoolean();
        List<Loop> lanes = Stream.generate(() -> Loop.serial(pool)).limit(3).toList();
        try {
            lanes.forEach(lane -> LaneTest.keepBusy(done, lane, lane));
            for (int round = 0; round < 5; round++) {
                assertThat(await(CompletableFuture.supplyAsync(() -> new Leaves(8).invoke(), pool)))
                        .isEqualTo(256);
            }
        } finally {
            done.set(true);
        }
        lanes.forEach(lane -> drain(lane));
    }

    /** Counts the leaves of a binary tree. */
    private static final class Leaves extends RecursiveTask<Integer> {
        private final int depth;

        Leaves(int depth) {
            this.depth = depth;
        }

        @Override
        protected Integer compute() {
            if (depth == 0) {
                return 1;
            }
            var left = new Leaves(depth - 1).fork();
            return new Leaves(depth - 1).compute() + left.join();
        }
    }
}

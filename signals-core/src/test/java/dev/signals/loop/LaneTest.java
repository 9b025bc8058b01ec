package dev.signals.loop;

import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.on;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.runOn;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.support.Background;
import dev.signals.support.Errors;
import dev.signals.support.Fixture;
import dev.signals.support.Garbage;
import dev.signals.support.Stall;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.task.SimpleAsyncTaskExecutor;

/** Lanes on executors that block, discard, favour their submitter, or stop. */
@SuppressWarnings("UnnecessaryMethodReference") // It hides the kind of executor from the lane.
class LaneTest extends Fixture {
    private static SimpleAsyncTaskExecutor throttled() {
        SimpleAsyncTaskExecutor executor = new SimpleAsyncTaskExecutor("throttled-");
        executor.setConcurrencyLimit(1);
        return executor;
    }

    private ExecutorService service(String kind) {
        return own(
                switch (kind) {
                    case "fixed" -> Executors.newFixedThreadPool(1);
                    case "single" -> Executors.newSingleThreadExecutor();
                    case "scheduled" -> Executors.newSingleThreadScheduledExecutor();
                    case "forkJoin" -> new ForkJoinPool(1);
                    case "fifoForkJoin" -> Executors.newWorkStealingPool(1);
                    default -> throw new IllegalArgumentException(kind);
                });
    }

    private Executor executor(String kind) {
        return switch (kind) {
            case "throttled" -> throttled();
            case "wrapped" -> service("fixed")::execute;
            case "wrappedForkJoin" -> service("forkJoin")::execute;
            default -> service(kind);
        };
    }

    /** Keeps posting to each of the loops in turn until {@code done}. */
    static void keepBusy(AtomicBoolean done, Loop first, Loop second) {
        first.execute(() -> {
            if (!done.get()) {
                keepBusy(done, second, first);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixed", "single", "forkJoin", "fifoForkJoin", "throttled", "wrapped", "wrappedForkJoin"})
    void lanesThatAreNeverIdleShareOneThread(String kind) {
        Executor executor = executor(kind);
        AtomicBoolean done = new AtomicBoolean();
        List<Loop> lanes = Stream.generate(() -> Loop.serial(executor)).limit(3).toList();
        try {
            lanes.forEach(lane -> keepBusy(done, lane, lane));
            for (int round = 0; round < 2; round++) {
                lanes.forEach(lane -> assertThat(on(lane, lane::isCurrent)).isTrue());
                await(CompletableFuture.runAsync(() -> {}, executor));
            }
        } finally {
            done.set(true);
        }
        lanes.forEach(lane -> drain(lane));
    }

    @ParameterizedTest
    @ValueSource(strings = {"forkJoin", "fifoForkJoin", "throttled"})
    void lanesThatWakeEachOtherLetOtherTasksRun(String kind) {
        Executor executor = executor(kind);
        AtomicBoolean done = new AtomicBoolean();
        Loop ping = Loop.serial(executor);
        Loop pong = Loop.serial(executor);
        try {
            keepBusy(done, ping, pong);
            drain(pong);
            await(CompletableFuture.runAsync(() -> {}, executor));
        } finally {
            done.set(true);
        }
        List.of(ping, pong, ping).forEach(lane -> drain(lane));
    }

    @Test
    void aPoolWhoseQueueBlocksWhenFullDoesNotMakeALaneWaitForItself() {
        ThreadPoolExecutor pool = own(new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(1)));
        pool.setRejectedExecutionHandler((task, full) -> {
            try {
                full.getQueue().put(task);
            } catch (InterruptedException interrupt) {
                throw new RejectedExecutionException(interrupt);
            }
        });
        Loop lane = Loop.serial(pool);
        Stall stall = stall(lane);
        AtomicBoolean done = new AtomicBoolean();
        keepBusy(done, lane, lane);
        pool.execute(() -> done.set(true));
        stall.release();
        until("the other task has run", done::get);
        drain(lane);
    }

    @Test
    void aTimeoutHoldsThoughExecuteBlocks() {
        Executor executor = throttled();
        Stall stall = stall();
        executor.execute(stall::hold);
        Loop lane = Loop.serial(executor);
        assertThatThrownBy(() -> new SignalObject(lane).invokeAndWait(ofMillis(5), () -> log.add("ran")))
                .hasCauseInstanceOf(TimeoutException.class);
        resume(stall, lane);
        assertThat(log).isEmpty();
    }

    @Test
    void aRejectionThatComesAfterBlockingIsReported() {
        Stall stall = stall();
        Loop lane = Loop.serial(task -> {
            stall.hold();
            throw new RejectedExecutionException("too late");
        });
        Errors errors = errorsOf(lane);
        SignalObject object = new SignalObject(lane);
        assertThatThrownBy(() -> object.invokeAndWait(ofMillis(1), () -> 1)).isInstanceOf(DeliveryException.class);
        object.invokeLater(() -> log.add("ran"));
        stall.release();
        assertThat(errors.take().error()).hasRootCauseMessage("too late");
    }

    @Test
    void anExecutorSteppedByHandHoldsTheNextTurnWhenATurnReturns() {
        Queue<Runnable> turns = new ArrayDeque<>();
        Loop lane = Loop.serial(turns::add);
        AtomicBoolean done = new AtomicBoolean();
        keepBusy(done, lane, lane);
        turns.remove().run();
        assertThat(turns).isNotEmpty();
        done.set(true);
        turns.remove().run();
        assertThat(lane.pendingCount()).isZero();
    }

    @Test
    void aDiscardedTurnIsReplacedWithoutAnotherPost() {
        ThreadPoolExecutor pool = own(new ThreadPoolExecutor(
                1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(1), new ThreadPoolExecutor.DiscardOldestPolicy()));
        Stall stall = stall();
        pool.execute(stall::hold);
        Loop lane = Loop.serial(pool);
        range(3).forEach(i -> lane.execute(() -> got.add(i)));
        pool.execute(() -> log.add("took its place"));
        stall.release();
        until("the calls have run", () -> got.size() == 3);
        assertThat(got).isEqualTo(range(3));
        assertThat(log).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixed", "single", "scheduled", "forkJoin"})
    void shutdownNowStopsTheBacklogWhetherOrNotTheSlotKeepsTheInterrupt(String kind) {
        for (boolean keeps : List.of(true, false)) {
            ExecutorService pool = service(kind);
            Loop lane = Loop.serial(pool);
            Errors errors = errorsOf(lane);
            sleepUntilInterrupted(lane, keeps);
            range(3).forEach(i -> lane.execute(() -> got.add(i)));
            Background caller =
                    spawn(() -> new SignalObject(lane).invokeAndWait(() -> 1)).parked();
            pool.shutdownNow();
            assertThatThrownBy(caller::join).isInstanceOf(DeliveryException.class);
            range(3).forEach(i -> assertThat(errors.take().error()).hasMessageContaining("shut down"));
            assertThat(got).isEmpty();
        }
    }

    @Test
    void shutdownNowBehindAPlainExecutorStopsTheBacklog() {
        ExecutorService pool = pool(1);
        Loop lane = Loop.serial(pool::execute);
        Errors errors = errorsOf(lane);
        sleepUntilInterrupted(lane, true);
        lane.execute(() -> log.add("ran"));
        pool.shutdownNow();
        assertThat(errors.take().error()).isInstanceOf(DeliveryException.class);
        assertThat(log).isEmpty();
    }

    private static void sleepUntilInterrupted(Loop lane, boolean keepsFlag) {
        CountDownLatch started = new CountDownLatch(1);
        lane.execute(() -> {
            started.countDown();
            try {
                new CountDownLatch(1).await();
            } catch (InterruptedException interrupt) {
                if (keepsFlag) {
                    Thread.currentThread().interrupt();
                }
            }
        });
        await(started);
    }

    @Test
    void aTurnThatShutdownNowRemovedIsReportedThoughNobodyWaitsAndThePoolLingers() {
        ExecutorService pool = pool(1);
        Semaphore gate = new Semaphore(0);
        CountDownLatch started = new CountDownLatch(1);
        pool.execute(() -> {
            started.countDown();
            gate.acquireUninterruptibly();
        });
        await(started);
        Loop lane = Loop.serial(pool);
        Errors errors = errorsOf(lane);
        lane.execute(() -> log.add("ran"));
        pool.shutdownNow();
        try {
            assertThat(errors.take().error()).hasMessageContaining("shut down");
        } finally {
            gate.release();
        }
        assertThat(lane.pendingCount()).isZero();
    }

    @Test
    void aLaneKeepsTheUsersLoopThatItRunsOn() {
        Queue<Runnable> posted = new LinkedBlockingQueue<>();
        Loop lane = Loop.serial(new Loop() {
            @Override
            public void execute(Runnable task) {
                posted.add(task);
            }

            @Override
            public boolean isCurrent() {
                return false;
            }
        });
        Garbage.collect(new WeakReference<>(new Object()));
        lane.execute(() -> log.add("ran"));
        posted.remove().run();
        assertThat(log).containsExactly("ran");
    }

    /** A {@code shutdown()} that races the start of a pool's first thread leaves the pool in the same state. */
    @Test
    void aTurnInAShutDownPoolWithNoThreadIsReported() {
        ExecutorService pool = Executors.newFixedThreadPool(1, task -> null);
        Loop lane = Loop.serial(pool);
        Errors errors = errorsOf(lane);
        lane.execute(() -> log.add("ran"));
        Background caller =
                spawn(() -> new SignalObject(lane).invokeAndWait(() -> 1)).parked();
        pool.shutdown();
        assertThat(errors.take().error()).hasMessageContaining("shut down");
        assertThatThrownBy(caller::join).isInstanceOf(DeliveryException.class);
        assertThat(pool.isTerminated()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixed", "single", "scheduled", "forkJoin"})
    void shutdownRunsWhatWasAcceptedAndRefusesTheRest(String kind) {
        ExecutorService pool = service(kind);
        Loop lane = Loop.serial(pool);
        Stall stall = stall(lane);
        range(500).forEach(i -> lane.execute(() -> got.add(i)));
        pool.shutdown();
        assertThatThrownBy(() -> lane.execute(() -> got.add(-1))).isInstanceOf(RejectedExecutionException.class);
        stall.release();
        until("the pool has ended", pool::isTerminated);
        assertThat(got).isEqualTo(range(500));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixed", "forkJoin", "throttled", "wrapped"})
    void anInterruptDoesNotReachTheNextCall(String kind) {
        Loop lane = Loop.serial(executor(kind));
        Stall stall = stall(lane);
        lane.execute(() -> Thread.currentThread().interrupt());
        CompletableFuture<Boolean> next = CompletableFuture.supplyAsync(Thread::interrupted, lane);
        stall.release();
        assertThat(await(next)).isFalse();
    }

    @Test
    void anInlineLaneLeavesItsCallerTheInterrupt() {
        Loop lane = Loop.serial(Runnable::run);
        lane.execute(() -> {
            lane.execute(() -> log.add("next " + Thread.interrupted()));
            Thread.currentThread().interrupt();
        });
        assertThat(Thread.interrupted()).isTrue();
        assertThat(log).containsExactly("next false");
    }

    @Test
    void aBlockingCallOnAForkJoinWorkerGetsASpareWorker() {
        ExecutorService pool = service("forkJoin");
        SignalObject other = new SignalObject(Loop.serial(pool));
        assertThat(on(Loop.serial(pool), () -> other.invokeAndWait(() -> 7))).isEqualTo(7);
    }

    @Test
    void aBlockingCallOnAForkJoinPoolWithNoSparesStillWaits() {
        ForkJoinPool pool = own(new ForkJoinPool(
                1, ForkJoinPool.defaultForkJoinWorkerThreadFactory, null, false, 1, 1, 1, null, 1, TimeUnit.MINUTES));
        EventLoop worker = start("worker");
        stall(worker);
        assertThatThrownBy(() ->
                        runOn(Loop.serial(pool), () -> new SignalObject(worker).invokeAndWait(ofMillis(5), () -> 1)))
                .hasCauseInstanceOf(TimeoutException.class);
    }

    @Test
    void theExecutorIsNeverAskedAnythingUnderALock() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        AtomicInteger asked = new AtomicInteger();
        Thread emitter = Thread.currentThread();
        ExecutorService pool = own(new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {
            @Override
            public boolean isShutdown() {
                if (Thread.currentThread() == emitter) {
                    asked.incrementAndGet();
                    log.addAll(heldMonitors());
                }
                return super.isShutdown();
            }
        });
        Loop lane = Loop.serial(pool);
        SignalObject receiver = new SignalObject();
        receiver.moveTo(lane);
        signal.connect(receiver, as(QUEUED).conflated(), got::add);
        signal.connect(receiver, as(QUEUED).throttled(ofMillis(1)), got::add);
        signal.emit(1);
        drain(lane);
        assertThat(asked).hasValueGreaterThan(2);
        assertThat(log).isEmpty();
    }

    @SuppressWarnings("deprecation") // threadId() needs JDK 19.
    private static List<String> heldMonitors() {
        long[] self = {Thread.currentThread().getId()};
        return Stream.of(ManagementFactory.getThreadMXBean()
                        .getThreadInfo(self, true, false)[0]
                        .getLockedMonitors())
                .map(Object::toString)
                .toList();
    }
}

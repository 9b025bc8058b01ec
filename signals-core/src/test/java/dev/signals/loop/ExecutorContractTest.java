package dev.signals.loop;

import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.on;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.support.Errors;
import dev.signals.support.ExecutorKind;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a lane promises on every kind of executor, while that runs and through both kinds of shutdown. */
class ExecutorContractTest extends Fixture {
    private final MutableSignal<Integer> signal = new MutableSignal<>();
    private ExecutorKind.Running pool;

    private Loop laneOn(ExecutorKind kind) {
        pool = kind.open();
        return Loop.serial("orders", pool.executor());
    }

    @AfterEach
    void stopThePool() {
        pool.shutdownNow().run();
    }

    private void awaitEnd() {
        until("the executor has ended", pool.ended());
    }

    /** Keeps the executor's thread until it is released or interrupted, and then clears the flag. */
    private static void holdUntilInterrupted(CountDownLatch started, CountDownLatch released) {
        started.countDown();
        try {
            released.await();
        } catch (InterruptedException dealtWith) {
            // The task ends early, as one does that has timed out.
        }
    }

    @ParameterizedTest
    @EnumSource
    void callsArriveOnceAndInOrder(ExecutorKind kind) {
        Loop lane = laneOn(kind);
        signal.connect(new SignalObject(lane), got::add);
        range(2_000).forEach(signal::emit);
        drain(lane);
        assertThat(got).isEqualTo(range(2_000));
    }

    @ParameterizedTest
    @EnumSource
    void lanesThatAreNeverIdleLetEachOtherAndTheApplicationRun(ExecutorKind kind) {
        List<Loop> lanes = List.of(laneOn(kind), Loop.serial(pool.executor()));
        AtomicBoolean done = new AtomicBoolean();
        try {
            lanes.forEach(lane -> LaneTest.keepBusy(done, lane, lane));
            lanes.forEach(lane -> assertThat(on(lane, lane::isCurrent)).isTrue());
            await(CompletableFuture.runAsync(() -> {}, pool.executor()));
        } finally {
            done.set(true);
        }
        lanes.forEach(lane -> drain(lane));
    }

    @ParameterizedTest
    @EnumSource
    void anOrderlyShutdownRunsEveryAcceptedCallOfEveryLane(ExecutorKind kind) {
        List<Loop> lanes = List.of(laneOn(kind), Loop.serial(pool.executor()));
        Stall stall = stall();
        pool.executor().execute(stall::hold);
        stall.reached();
        List<List<Integer>> seen = List.of(new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < 2; i++) {
            List<Integer> own = seen.get(i);
            signal.connect(new SignalObject(lanes.get(i)), QUEUED, value -> {
                // The calls take several time slices, so each lane comes to where it would give its thread back.
                LockSupport.parkNanos(50_000);
                own.add(value);
            });
        }
        range(200).forEach(signal::emit);
        pool.shutdown().run();
        stall.release();
        awaitEnd();
        assertThat(seen).containsExactly(range(200), range(200));
    }

    @ParameterizedTest
    @EnumSource
    void aShutdownThatRacesTheLanesLosesNoAcceptedCall(ExecutorKind kind) {
        for (int round = 0; round < 10; round++) {
            List<Loop> lanes = List.of(laneOn(kind), Loop.serial(pool.executor()));
            AtomicInteger ran = new AtomicInteger();
            Stall stall = stall(lanes.get(0));
            lanes.forEach(lane -> range(3_000).forEach(i -> lane.execute(ran::incrementAndGet)));
            stall.release();
            pool.shutdown().run();
            awaitEnd();
            assertThat(ran).hasValue(6_000);
        }
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptThatASlotHasDealtWithStopsNothingAndIsNotRevived(ExecutorKind kind) {
        Loop lane = laneOn(kind);
        CompletableFuture<Thread> worker = new CompletableFuture<>();
        CountDownLatch started = new CountDownLatch(1);
        lane.execute(() -> {
            worker.complete(Thread.currentThread());
            holdUntilInterrupted(started, new CountDownLatch(1));
        });
        await(started);
        range(100).forEach(i -> lane.execute(() -> got.add(Thread.interrupted() ? -1 : i)));
        CompletableFuture<Boolean> next = CompletableFuture.supplyAsync(Thread::interrupted, pool.executor());
        pool.shutdown().run();
        await(worker).interrupt();
        awaitEnd();
        assertThat(got).isEqualTo(range(100));
        assertThat(await(next)).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void shutdownNowDuringACallRunsOrReportsEachWaitingCallOnce(ExecutorKind kind) {
        Loop lane = laneOn(kind);
        Errors errors = errorsOf(lane);
        CountDownLatch started = new CountDownLatch(1);
        CountDownLatch released = new CountDownLatch(1);
        lane.execute(() -> {
            holdUntilInterrupted(started, released);
            if (released.getCount() > 0) {
                Thread.currentThread().interrupt();
            }
        });
        await(started);
        Connection connection = signal.connect(new SignalObject(lane), got::add);
        range(100).forEach(signal::emit);
        pool.shutdownNow().run();
        if (!kind.interruptsAtShutdownNow()) {
            released.countDown();
        }
        awaitEnd();
        assertAccountedFor(100, kind, connection, errors);
    }

    /** Behind a plain executor, the lane learns of this only from a probe, which takes seconds. */
    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"SPRING_SCHEDULER", "PLAIN", "PLAIN_FORK_JOIN"})
    void shutdownNowBeforeTheLaneHasAThreadRunsOrReportsEachWaitingCallOnce(ExecutorKind kind) {
        Loop lane = laneOn(kind);
        Errors errors = errorsOf(lane);
        CountDownLatch started = new CountDownLatch(1);
        CountDownLatch released = new CountDownLatch(1);
        pool.executor().execute(() -> holdUntilInterrupted(started, released));
        await(started);
        Connection connection = signal.connect(new SignalObject(lane), got::add);
        range(3).forEach(signal::emit);
        pool.shutdownNow().run();
        released.countDown();
        awaitEnd();
        assertAccountedFor(3, kind, connection, errors);
    }

    private void assertAccountedFor(int calls, ExecutorKind kind, Connection connection, Errors errors) {
        until("each call has run or been reported", () -> got.size() + errors.count() >= calls);
        assertThat(got).isEqualTo(range(kind.interruptsAtShutdownNow() ? 0 : calls));
        assertThat(connection.droppedCount()).isEqualTo(calls - got.size());
        Stream.generate(errors::take)
                .limit(calls - got.size())
                .forEach(report -> assertThat(report.error()).hasMessageContaining("lane 'orders'"));
    }

    @ParameterizedTest
    @EnumSource
    void afterTheEndEveryKindOfCallIsRefusedAtOnce(ExecutorKind kind) {
        Loop lane = laneOn(kind);
        Errors errors = errorsOf(lane);
        SignalObject receiver = new SignalObject(lane);
        signal.connect(receiver, got::add);
        drain(lane);
        pool.shutdown().run();
        awaitEnd();
        signal.emit(1);
        assertThat(errors.count()).isOne();
        assertThat(errors.take().error()).isInstanceOf(DeliveryException.class);
        assertThatThrownBy(() -> lane.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
        assertThatThrownBy(() -> receiver.invokeAndWait(() -> 1)).isInstanceOf(DeliveryException.class);
        assertThat(lane.pendingCount()).isZero();
    }
}

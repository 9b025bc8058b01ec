package dev.signals.loop;

import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.on;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.runOn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.SignalObject;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Sync;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What every kind of loop promises. */
class LoopContractTest extends Fixture {
    @EveryLoop
    void runsTasksInOrderAndNeverInsideEachOther(LoopKind kind) {
        Loop loop = open(kind);
        runOn(loop, () -> {
            range(10_000).forEach(i -> loop.execute(() -> got.add(i)));
            assertThat(got).isEmpty();
        });
        drain(loop);
        assertThat(got).isEqualTo(range(10_000));
    }

    @EveryLoop
    void isCurrentOnlyInside(LoopKind kind) {
        Loop loop = open(kind);
        assertThat(on(loop, loop::isCurrent)).isTrue();
        assertThat(new SignalObject(loop).invokeAndWait(Loop::current)).isSameAs(loop);
        assertThat(loop.isCurrent()).isFalse();
        assertThat(Loop.current()).isNull();
    }

    @EveryLoop
    void countsItsPendingCalls(LoopKind kind) {
        Loop loop = open(kind);
        Stall stall = stall(loop);
        range(3).forEach(i -> new SignalObject(loop).invokeLater(() -> {}));
        assertThat(loop.pendingCount()).isEqualTo(3);
        resume(stall, loop);
        assertThat(loop.pendingCount()).isZero();
    }

    @EveryLoop
    void refusesTasksOnceStopped(LoopKind kind) {
        Loop loop = open(kind);
        stop(loop);
        assertThatThrownBy(() -> loop.execute(() -> log.add("ran"))).isInstanceOf(RejectedExecutionException.class);
        assertThat(log).isEmpty();
    }

    @EveryLoop
    void missesNoWakeUp(LoopKind kind) {
        Loop loop = open(kind);
        range(1_000).forEach(i -> runOn(loop, () -> got.add(i)));
        assertThat(got).isEqualTo(range(1_000));
    }

    @Test
    void lanesOnOneThreadTakeTurns() {
        ExecutorService thread = pool(1);
        Loop greedy = Loop.serial(thread);
        AtomicBoolean served = new AtomicBoolean();
        greedy.execute(new Runnable() {
            @Override
            public void run() {
                if (!served.get()) {
                    greedy.execute(this);
                }
            }
        });
        runOn(Loop.serial(thread), () -> served.set(true));
        drain(greedy);
        assertThat(greedy.pendingCount()).isZero();
    }

    @Test
    void aLaneOverACallerRunsPoolKeepsItsOrder() {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(1), new ThreadPoolExecutor.CallerRunsPolicy());
        List<Loop> lanes = Stream.generate(() -> Loop.serial(pool)).limit(4).toList();
        List<List<Integer>> seen =
                Stream.<List<Integer>>generate(ArrayList::new).limit(4).toList();
        range(8_000).forEach(i -> lanes.get(i % 4).execute(() -> seen.get(i % 4).add(i / 4)));
        lanes.forEach(Sync::drain);
        pool.shutdown();
        assertThat(seen).containsOnly(range(2_000));
    }

    @Test
    void aLaneInsideALoopIsTheInnermost() {
        EventLoop host = start("host");
        Loop lane = Loop.serial(host);
        assertThat(on(lane, () -> Loop.current() == lane && host.isCurrent())).isTrue();
        assertThat(on(host, () -> Loop.current() == host && !lane.isCurrent())).isTrue();
    }

    @Test
    void aToolkitsLoopIsCurrentInTheToolkitsOwnTasks() {
        ExecutorService toolkit = pool(1);
        Thread thread = await(CompletableFuture.supplyAsync(Thread::currentThread, toolkit));
        Loop loop = Loop.of("toolkit", toolkit, () -> Thread.currentThread() == thread);
        loop.execute(() -> log.add("ours"));
        toolkit.execute(() -> log.add("theirs " + (Loop.current() == loop)));
        runOn(loop, () -> log.add("ours"));
        assertThat(log).containsExactly("ours", "theirs true", "ours");
    }
}

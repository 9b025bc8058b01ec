package dev.signals.loop;

import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.WAIT;
import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.on;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.runOn;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.LoopThread;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Sync;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Deadlocks beyond the four plain ones of rule 12. In each, one wait gives way and the program carries on. */
class DeadlockTest extends Fixture {
    /** Runs an action on each loop at once, and returns what failed. */
    private static List<Throwable> together(List<? extends Loop> loops, IntConsumer action) {
        CountDownLatch allBusy = new CountDownLatch(loops.size());
        return range(loops.size()).stream()
                .map(i -> CompletableFuture.supplyAsync(
                        () -> {
                            allBusy.countDown();
                            await(allBusy);
                            return catchThrowable(() -> action.accept(i));
                        },
                        loops.get(i)))
                .toList()
                .stream()
                .map(outcome -> await(outcome))
                .filter(Objects::nonNull)
                .toList();
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"INLINE_LANE", "DISCARDING_LANE", "DROPPING_TOOLKIT", "JAVAFX"
            }) // It has no thread to start an action on.
    void loopsThatAllCallTheNextAtOnceLoseOneCall(LoopKind kind) {
        List<Loop> ring = range(5).stream().map(i -> open(kind, "ring " + i)).toList();
        assertThat(together(ring, i -> new SignalObject(ring.get((i + 1) % 5)).invokeAndWait(() -> got.add(i))))
                .singleElement()
                .isInstanceOf(DeadlockException.class);
        ring.forEach(Sync::drain);
        assertThat(got).hasSize(4);
    }

    @Test
    void waitsForRoomCanFormACycle() {
        List<EventLoop> loops = List.of(start("left"), start("right"));
        List<Throwable> failures = together(loops, i -> {
            MutableSignal<Integer> signal = new MutableSignal<>();
            signal.connect(new SignalObject(loops.get(1 - i)), as(QUEUED).bounded(1, WAIT), got::add);
            range(2).forEach(signal::emit);
        });
        assertThat(failures).hasSize(1);
        assertThat(failures.get(0))
                .isInstanceOf(DeadlockException.class)
                .hasMessageContainingAll("room", "left", "right");
        until("the other three values have come", () -> got.size() == 3);
    }

    @EveryLoop
    void waitingForRoomOnTheOwnLoopIsADeadlock(LoopKind kind) {
        Loop loop = open(kind);
        MutableSignal<Integer> signal = new MutableSignal<>();
        signal.connect(new SignalObject(loop), as(QUEUED).bounded(1, WAIT), got::add);
        assertThatThrownBy(() -> runOn(loop, () -> range(2).forEach(signal::emit)))
                .isInstanceOf(DeadlockException.class);
        drain(loop);
        assertThat(got).containsExactly(0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void joiningAWorkerThatCallsTheJoinerFailsTheCallWhicheverComesFirst(boolean callFirst) {
        LoopThread worker = loopThread("worker");
        worker.start();
        EventLoop here = EventLoop.forCurrentThread();
        SignalObject window = new SignalObject();
        Thread joiner = Thread.currentThread();
        CompletableFuture<Boolean> call = CompletableFuture.supplyAsync(
                () -> {
                    until("it is the worker's turn", () -> callFirst || LockSupport.getBlocker(joiner) != null);
                    return window.invokeAndWait(() -> log.add("ran"));
                },
                worker.eventLoop());
        until("it is the joiner's turn", () -> !callFirst || here.pendingCount() == 1);
        worker.quit();
        worker.join();
        here.processEvents();
        assertThatThrownBy(() -> await(call))
                .isInstanceOf(DeadlockException.class)
                .hasMessageContainingAll("worker", joiner.getName());
        assertThat(log).isEmpty();
    }

    @Test
    void closingAWorkerFromInsideItsBlockingCallCompletes() {
        EventLoop worker = start("worker");
        SignalObject window = new SignalObject(start("window"));
        assertThatThrownBy(() -> runOn(
                        worker,
                        () -> window.invokeAndWait(() -> {
                            worker.close();
                            return log.add("closed");
                        })))
                .isInstanceOf(DeadlockException.class);
        drain(window.loop());
        assertThat(log).containsExactly("closed");
    }

    @Test
    void twoLoopsThatCloseEachOtherBothEnd() {
        List<EventLoop> loops = List.of(start("left"), start("right"));
        assertThat(together(loops, i -> loops.get(1 - i).close()))
                .singleElement()
                .isInstanceOf(DeadlockException.class);
        assertThat(loops).allMatch(EventLoop::isClosed);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aReentrantLockAtTheEndOfAChainOfCallsIsADeadlock(int hops) {
        ReentrantLock lock = new ReentrantLock();
        Supplier<Boolean> chain = () -> {
            lock.lock();
            try {
                return log.add("locked");
            } finally {
                lock.unlock();
            }
        };
        for (int i = 0; i < hops; i++) {
            SignalObject hop = new SignalObject(start("hop " + i));
            Supplier<Boolean> next = chain;
            chain = () -> hop.invokeAndWait(next);
        }
        lock.lock();
        try {
            assertThatThrownBy(chain::get)
                    .isInstanceOf(DeadlockException.class)
                    .hasMessageContainingAll("ReentrantLock", "hop 0");
        } finally {
            lock.unlock();
        }
        until("the slot has run on", () -> log.size() == 1);
    }

    @Test
    void aLaneAndItsHostCannotWaitForEachOther() {
        EventLoop host = start("host");
        Loop lane = Loop.serial(host);
        Loop sibling = Loop.serial(host);
        for (List<Loop> pair : List.of(List.of(host, lane), List.of(lane, host), List.of(lane, sibling))) {
            assertThatThrownBy(() -> on(pair.get(0), () -> new SignalObject(pair.get(1)).invokeAndWait(() -> 1)))
                    .isInstanceOf(DeadlockException.class);
        }
    }

    @Test
    void aTimeoutEndsAWaitThatTheLibraryCannotSee() {
        ExecutorService oneThread = pool(1);
        SignalObject starved = new SignalObject(Loop.serial(oneThread));
        assertThatThrownBy(() -> on(Loop.serial(oneThread), () -> starved.invokeAndWait(ofMillis(5), () -> 1)))
                .isInstanceOf(DeliveryException.class);
    }
}

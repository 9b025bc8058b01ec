package dev.signals.loop;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.ConnectOptions;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Waits that look like deadlocks and are not. */
class FalseAlarmTest extends Fixture {
    @Test
    @Timeout(180)
    void twoLoopsCallEachOtherInTurn() throws InterruptedException {
        int turns = 100_000;
        List<SignalObject> players = List.of(new SignalObject(start("ping")), new SignalObject(start("pong")));
        List<MutableSignal<Integer>> calls = List.of(new MutableSignal<>(), new MutableSignal<>());
        List<MutableSignal<Integer>> handOvers = List.of(new MutableSignal<>(), new MutableSignal<>());
        AtomicInteger served = new AtomicInteger();
        CountDownLatch end = new CountDownLatch(1);
        for (int side : List.of(0, 1)) {
            players.get(side).loop().setErrorHandler((error, source) -> {
                uncaught.handle(error, source);
                end.countDown();
            });
            // The callee queues its own turn, and so calls back while the caller is still waking.
            calls.get(side).connect(players.get(side), BLOCKING_QUEUED, turn -> {
                served.incrementAndGet();
                handOvers.get(side).emit(turn + 1);
            });
            handOvers.get(side).connect(players.get(side), QUEUED, turn -> {
                if (turn < turns) {
                    calls.get(1 - side).emit(turn);
                } else {
                    end.countDown();
                }
            });
        }
        handOvers.get(0).emit(0);
        end.await();
        assertThat(served).hasValue(turns);
    }

    @Test
    void aSlotMayWaitLongForSomebodyElsesLock() {
        Object monitor = new Object();
        ReentrantLock lock = new ReentrantLock();
        Object callersOwn = new Object();
        Stall stall = stall();
        spawn(() -> {
            lock.lock();
            try {
                synchronized (monitor) {
                    stall.hold();
                }
            } finally {
                lock.unlock();
            }
        });
        stall.reached();
        MutableSignal0 signal = new MutableSignal0();
        ConnectOptions patient = as(BLOCKING_QUEUED).timeout(ofMillis(150)); // Past several looks for a deadlock.
        signal.connect(new SignalObject(start("monitor")), patient, () -> {
            synchronized (monitor) {
                log.add("monitor");
            }
        });
        signal.connect(new SignalObject(start("lock")), patient, () -> {
            lock.lock();
            try {
                log.add("lock");
            } finally {
                lock.unlock();
            }
        });
        synchronized (callersOwn) {
            Throwable failure = catchThrowable(signal::emit);
            assertThat(failure).hasCauseInstanceOf(TimeoutException.class);
            assertThat(failure.getSuppressed())
                    .hasSize(1)
                    .allMatch(other -> other.getCause() instanceof TimeoutException);
        }
    }

    @EveryLoop
    void manyCallersMayShareAChain(LoopKind kind) {
        SignalObject middle = new SignalObject(open(kind, "middle"));
        SignalObject end = new SignalObject(open(kind, "end"));
        race(3, id -> range(100).forEach(i -> middle.invokeAndWait(() -> end.invokeAndWait(() -> got.add(i)))));
        assertThat(got).hasSize(300);
    }

    @Test
    void lanesOnOnePoolMayCallEachOther() {
        ExecutorService pool = pool(2);
        SignalObject left = new SignalObject(Loop.serial(pool));
        SignalObject right = new SignalObject(Loop.serial(pool));
        for (int i : range(200)) {
            left.invokeAndWait(() -> right.invokeAndWait(() -> got.add(i)));
            right.invokeAndWait(() -> left.invokeAndWait(() -> got.add(i)));
        }
        assertThat(got).hasSize(400);
    }

    @Test
    void aBlockingSlotMayMoveItsObjectToTheCallersLoop() {
        EventLoop here = EventLoop.forCurrentThread();
        SignalObject worker = new SignalObject(start("worker"));
        Thread caller = Thread.currentThread();
        SignalObject idle = new SignalObject(start("idle"));
        stall(idle.loop());
        worker.invokeAndWait(() -> {
            worker.moveTo(here);
            until("the caller sleeps", () -> LockSupport.getBlocker(caller) != null);
            return catchThrowable(() -> idle.invokeAndWait(ofMillis(50), () -> 1));
        });
        assertThat(worker.loop()).isSameAs(here);
    }
}

package dev.signals.loop;

import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.on;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.runOn;
import static dev.signals.support.Sync.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.support.Background;
import dev.signals.support.Errors;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

/** Driving, nesting and closing an event loop. */
class EventLoopTest extends Fixture {
    @Test
    void theThreadsLoopIsCurrentUntilItCloses() {
        EventLoop loop = EventLoop.forCurrentThread();
        assertThat(EventLoop.forCurrentThread()).isSameAs(loop);
        assertThat(Loop.current()).isSameAs(loop);
        loop.execute(() -> log.add("accepted"));
        assertThat(log).isEmpty();
        loop.close();
        assertThat(log).containsExactly("accepted");
        assertThat(Loop.current()).isNull();
        assertThat(EventLoop.forCurrentThread()).isNotSameAs(loop);
    }

    @Test
    void exitTakesItsTurnAndExecRunsAgain() {
        EventLoop loop = EventLoop.forCurrentThread();
        loop.execute(() -> {
            loop.exit(7);
            loop.execute(() -> log.add("after the exit"));
            loop.execute(loop::quit);
        });
        loop.execute(() -> log.add("before the exit"));
        assertThat(loop.exec()).isEqualTo(7);
        assertThat(log).containsExactly("before the exit");
        assertThat(loop.exec()).isZero();
        assertThat(log).containsExactly("before the exit", "after the exit");
    }

    @Test
    void anEarlyExitHoldsOnlyFromAnotherThread() {
        EventLoop loop = EventLoop.forCurrentThread();
        spawn(() -> loop.exit(3)).join();
        assertThat(loop.exec()).isEqualTo(3);
        loop.exit(4);
        loop.execute(() -> loop.exit(5));
        assertThat(loop.exec()).isEqualTo(5);
    }

    @Test
    void anIdleExecWakesForAnExitACloseOrAnInterrupt() {
        for (int expected : List.of(2, 0, -1)) {
            CompletableFuture<EventLoop> made = new CompletableFuture<>();
            Background driver = spawn(() -> {
                made.complete(EventLoop.forCurrentThread());
                assertThat(EventLoop.forCurrentThread().exec()).isEqualTo(expected);
                assertThat(Thread.interrupted()).isEqualTo(expected == -1);
            });
            EventLoop loop = await(made);
            driver.parked();
            switch (expected) {
                case 2 -> loop.exit(2);
                case 0 -> loop.close();
                default -> driver.thread().interrupt();
            }
            driver.join();
        }
    }

    @Test
    void exitEndsTheInnermostExec() {
        EventLoop loop = EventLoop.forCurrentThread();
        loop.execute(() -> {
            loop.execute(() -> loop.exit(1));
            got.add(loop.exec());
            loop.execute(() -> loop.exit(2));
        });
        got.add(loop.exec());
        assertThat(got).containsExactly(1, 2);
    }

    @Test
    void aLocalLoopWaitsForAReplyWhileOtherCallsRun() {
        EventLoop loop = EventLoop.forCurrentThread();
        LocalLoop local = new LocalLoop();
        EventLoop worker = start("worker");
        loop.execute(() -> worker.execute(() -> local.exit(4)));
        assertThat(local.exec()).isEqualTo(4);
        local.exit(5);
        assertThat(local.exec()).isEqualTo(5);
    }

    @Test
    void quittingTheLoopEndsTheLocalLoopsInside() {
        EventLoop loop = EventLoop.forCurrentThread();
        loop.execute(() -> {
            loop.execute(() -> loop.exit(6));
            got.add(new LocalLoop().exec());
        });
        got.add(loop.exec());
        assertThat(got).containsExactly(6, 6);
    }

    @Test
    void processEventsRunsWhatIsPendingAtItsStartAndNests() {
        EventLoop loop = EventLoop.forCurrentThread();
        loop.execute(() -> {
            log.add("first");
            loop.processEvents();
            log.add("first ends");
            loop.execute(() -> log.add("later"));
        });
        loop.execute(() -> log.add("second"));
        loop.processEvents();
        assertThat(log).containsExactly("first", "second", "first ends");
        assertThat(loop.pendingCount()).isOne();
    }

    @Test
    void onlyItsOwnThreadDrivesALoop() {
        EventLoop loop = start("worker");
        assertThatThrownBy(loop::exec).isInstanceOf(IllegalStateException.class).hasMessageContaining("worker");
        assertThatThrownBy(loop::processEvents)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("worker");
    }

    @Test
    void closeRefusesNewCallsRunsTheAcceptedAndWaits() {
        EventLoop loop = start("worker");
        Thread thread = on(loop, Thread::currentThread);
        Stall stall = stall(loop);
        range(100).forEach(i -> loop.execute(() -> got.add(i)));
        Background closer = spawn(() -> {
                    Thread.currentThread().interrupt();
                    loop.close();
                    assertThat(got).isEqualTo(range(100));
                    assertThat(thread.isAlive()).isFalse();
                    assertThat(Thread.interrupted()).isTrue();
                })
                .parked();
        assertThatThrownBy(() -> loop.execute(() -> {}))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContaining("worker");
        stall.release();
        closer.join();
        assertThat(thread.getName()).isEqualTo("worker");
    }

    @Test
    void closeFromInsideReturnsAndTheRestRunAfter() {
        EventLoop loop = start("worker");
        runOn(loop, () -> {
            loop.execute(() -> log.add("rest"));
            loop.close();
            log.add("returned");
        });
        loop.close();
        assertThat(log).containsExactly("returned", "rest");
    }

    @Test
    void closeNowDiscardsAndSaysHowMuch() {
        EventLoop loop = start("worker");
        MutableSignal<Integer> signal = new MutableSignal<>();
        Connection connection = signal.connect(new SignalObject(loop), got::add);
        SignalObject doomed = new SignalObject(loop);
        Stall stall = stall(loop);
        range(3).forEach(signal::emit);
        loop.execute(() -> got.add(-1));
        doomed.closeLater();
        assertThat(loop.closeNow()).isEqualTo(5);
        assertThat(loop.closeNow()).isZero();
        stall.release();
        loop.close();
        assertThat(got).isEmpty();
        assertThat(connection.droppedCount()).isEqualTo(3);
        assertThat(doomed.isClosed()).isTrue();
    }

    @Test
    void aStartedLoopThatQuitsRunsWhatItAcceptedAndCloses() {
        EventLoop loop = start("worker");
        Stall stall = stall(loop);
        loop.quit();
        loop.execute(() -> log.add("accepted"));
        stall.release();
        until("the loop has closed and drained", () -> loop.isClosed() && !log.isEmpty());
        assertThat(log).containsExactly("accepted");
    }

    @Test
    void aQuitRightAfterTheStartIsNotMissed() {
        for (int i = 0; i < 50; i++) {
            EventLoop loop = start("worker");
            loop.quit();
            until("the loop has closed", loop::isClosed);
        }
    }

    @Test
    void aTasksFailureOrInterruptDoesNotReachTheNext() {
        EventLoop loop = start("worker");
        Errors errors = errorsOf(loop);
        Runnable task = () -> {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("task");
        };
        loop.execute(task);
        assertThat(on(loop, Thread::interrupted)).isFalse();
        assertThat(errors.take().source()).isSameAs(task);
    }
}

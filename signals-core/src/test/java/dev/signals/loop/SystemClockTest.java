package dev.signals.loop;

import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The clock's threads stay out of users' code, and users' code cannot stop the clock. */
class SystemClockTest extends Fixture {
    private static void tickOn(Loop loop, Runnable action) {
        SignalTimer.singleShot(ofMillis(1), new SignalObject(loop), action);
    }

    private void assertOtherTimersTick() {
        CountDownLatch ticked = new CountDownLatch(1);
        tickOn(start("other"), ticked::countDown);
        await(ticked);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @SuppressWarnings("UnnecessaryMethodReference") // It hides the kind of executor from the lane.
    void aPoolThreadThatATimerCreatesIsLikeOneThatItsUserCreates(boolean wrapped) throws Exception {
        InheritableThreadLocal<String> user = new InheritableThreadLocal<>();
        spawn(() -> {
                    user.set("somebody else");
                    Stall stall = stall();
                    LoopClock.system().after(ofMillis(0), stall::hold);
                    stall.reached().release();
                })
                .join();
        try (URLClassLoader loader = new URLClassLoader(new URL[0])) {
            CompletableFuture<Thread> made = new CompletableFuture<>();
            ExecutorService pool = own(Executors.newFixedThreadPool(1, Thread::new));
            Thread caller = new Thread(() -> tickOn(Loop.serial(wrapped ? pool::execute : pool), () -> {
                log.add(user.get());
                made.complete(Thread.currentThread());
            }));
            caller.setDaemon(false);
            caller.setContextClassLoader(loader);
            caller.start();
            assertThat(await(made).getContextClassLoader()).isSameAs(loader);
            assertThat(await(made).isDaemon()).isFalse();
            assertThat(log).containsOnlyNulls();
        }
    }

    @Test
    void aSlotThatRunsInlineIsNotOnTheClocksThreadAndHoldsNobodyUp() {
        Stall stall = stall();
        tickOn(Loop.serial(Runnable::run), () -> {
            log.add(Thread.currentThread().getName());
            stall.hold();
        });
        stall.reached();
        assertOtherTimersTick();
        assertThat(log).containsExactly("signals-helper");
    }

    @Test
    void aBlockingExecutorToolkitOrErrorHandlerHoldsNobodyUp() {
        Stall executor = stall();
        Stall toolkit = stall();
        Stall handler = stall();
        ExecutorService pool = pool(1);
        CountDownLatch ticked = new CountDownLatch(2);
        tickOn(
                Loop.serial(task -> {
                    executor.hold();
                    pool.execute(task);
                }),
                ticked::countDown);
        tickOn(
                Loop.of(
                        "toolkit",
                        task -> {
                            toolkit.hold();
                            pool.execute(task);
                        },
                        () -> false),
                ticked::countDown);
        Loop rejecting = Loop.serial(task -> {
            throw new RejectedExecutionException();
        });
        rejecting.setErrorHandler((error, source) -> handler.hold());
        tickOn(rejecting, () -> {});
        executor.reached();
        toolkit.reached();
        handler.reached();
        assertOtherTimersTick();
        executor.release();
        toolkit.release();
        await(ticked);
    }

    @Test
    void anActionThatComputesHoldsNobodyUpForLong() {
        AtomicBoolean done = new AtomicBoolean();
        LoopClock.system().after(ofMillis(0), () -> {
            while (!done.get()) {
                Thread.yield();
            }
        });
        try {
            assertOtherTimersTick();
        } finally {
            done.set(true);
        }
    }

    @Test
    void everyAlarmOfABurstRingsOnce() {
        range(2_000).forEach(i -> LoopClock.system().after(ofMillis(i % 3), () -> got.add(i)));
        until("all have rung", () -> got.size() >= 2_000);
        assertThat(got.stream().sorted()).isEqualTo(range(2_000));
    }

    @Test
    void aRepeatingActionNeverOverlapsItselfAndEndsWhenCancelled() {
        Stall stall = stall();
        AtomicInteger rings = new AtomicInteger();
        LoopClock.Alarm alarm = LoopClock.system().every(ofMillis(1), () -> {
            rings.incrementAndGet();
            stall.hold();
        });
        stall.reached();
        CountDownLatch later = new CountDownLatch(1);
        LoopClock.system().after(ofMillis(10), later::countDown);
        await(later);
        alarm.cancel();
        stall.release();
        assertOtherTimersTick();
        assertThat(rings).hasValue(1);
    }
}

package dev.signals.loop;

import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Diagnostics;
import dev.signals.LoopThread;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.support.Errors;
import dev.signals.support.Fixture;
import dev.signals.support.Garbage;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A timer that nobody stops ends with its loop, and no timer holds up another. */
class TimerEndTest extends Fixture {
    private static SignalTimer started(Loop loop, Duration interval) {
        SignalTimer timer = new SignalTimer(loop);
        timer.start(interval);
        return timer;
    }

    @Test
    void aTinyIntervalHoldsUpNoOtherTimer() {
        try (SignalTimer fast = started(start("fast"), ofNanos(1))) {
            CountDownLatch ticks = new CountDownLatch(10);
            fast.timeout().connect(ticks::countDown);
            CountDownLatch other = new CountDownLatch(1);
            SignalTimer.singleShot(ofMillis(200), new SignalObject(start("other")), other::countDown);
            await(other);
            await(ticks);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"STARTED", "CURRENT_THREAD", "LOOP_THREAD", "LANE_ON_LOOP", "POOL_LANE"})
    void aTimerEndsWithItsLoopHoweverLongItsInterval(LoopKind kind) {
        Loop loop = open(kind);
        SignalTimer hourly = started(loop, ofHours(1));
        SignalTimer quick = started(loop, ofMillis(1));
        stop(loop);
        until("both have ended", () -> !hourly.isActive() && !quick.isActive());
    }

    @Test
    void aTimerThatHasMovedEndsWithItsNewLoopAlone() {
        EventLoop first = start("first");
        EventLoop second = start("second");
        SignalTimer timer = started(first, ofHours(1));
        timer.invokeAndWait(() -> {
            timer.moveTo(second);
            return null;
        });
        first.close();
        assertThat(timer.isActive()).isTrue();
        second.close();
        assertThat(timer.isActive()).isFalse();
    }

    @Test
    void aTimerEndsWhenItsThreadDiesWithoutClosingTheLoop() {
        CompletableFuture<SignalTimer> made = new CompletableFuture<>();
        spawn(() -> made.complete(started(EventLoop.forCurrentThread(), ofHours(1))))
                .join();
        until("it has ended", () -> !await(made).isActive());
    }

    @Test
    void aSingleShotThatWillNeverTickIsReportedOnlyToAnErrorHandler() {
        EventLoop quiet = start("quiet");
        EventLoop watched = start("watched");
        Errors errors = errorsOf(watched);
        SignalTimer.singleShot(ofHours(1), new SignalObject(quiet), () -> {});
        SignalTimer.singleShot(ofHours(1), new SignalObject(watched), () -> {});
        quiet.close();
        watched.close();
        assertThat(errors.take().error()).hasMessageContaining("will never tick");
        assertThat(uncaught.count()).isZero();
    }

    @Test
    @SuppressWarnings("UnnecessaryMethodReference") // It hides the shutdown from the lane.
    void aTimerEndsWhenAHiddenPoolHasTerminated() {
        ExecutorService pool = pool(1);
        Loop lane = Loop.serial(pool::execute);
        lane.setErrorHandler((failure, source) -> {});
        SignalTimer timer = started(lane, ofMillis(1));
        pool.shutdown();
        until("it has ended", () -> !timer.isActive());
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 3_600_000})
    void theClockLetsGoOfATimerWhoseThreadHasQuit(long millis) {
        Garbage.collect(timerOnAThreadThatHasQuit(ofMillis(millis)));
    }

    private static WeakReference<SignalTimer> timerOnAThreadThatHasQuit(Duration interval) {
        LoopThread thread = new LoopThread("worker");
        thread.start();
        SignalTimer timer = started(thread.eventLoop(), interval);
        thread.quit();
        thread.join();
        return new WeakReference<>(timer);
    }

    @Test
    void aTimerGoesOnAfterItsTickHasWaitedForLong() {
        EventLoop loop = start("worker");
        Stall stall = stall(loop);
        CountDownLatch ticks = new CountDownLatch(3);
        started(loop, ofMillis(5)).timeout().connect(ticks::countDown);
        LoopClock.system().after(ofMillis(1_200), stall::release);
        await(ticks);
    }

    @Test
    void timersGoOnWhenTheirThreadStartsAgain() {
        LoopThread thread = loopThread("worker");
        thread.start();
        Semaphore ticks = new Semaphore(0);
        started(thread.eventLoop(), ofMillis(2)).timeout().connect(() -> ticks.release());
        SignalTimer.singleShot(ofMillis(100), new SignalObject(thread.eventLoop()), () -> log.add("once"));
        for (int round = 0; round < 3; round++) {
            thread.quit();
            thread.join();
            ticks.drainPermits();
            thread.start();
            until("it ticks again", () -> ticks.availablePermits() >= 3);
        }
        until("the single shot has run", () -> !log.isEmpty());
        drain(thread.eventLoop());
        assertThat(log).containsExactly("once");
    }

    @Test
    void aSingleTickHasItsStartersContextAndARepeatingOneHasNone() {
        ThreadLocal<String> request = new ThreadLocal<>();
        EventLoop loop = start("worker");
        CompletableFuture<String> once = new CompletableFuture<>();
        CompletableFuture<String> repeating = new CompletableFuture<>();
        try (Diagnostics.Registration hook = Diagnostics.carryContext(request::get, request::set);
                SignalTimer timer = new SignalTimer(loop)) {
            request.set("request 7");
            SignalTimer.singleShot(ofMillis(1), new SignalObject(loop), () -> once.complete(request.get()));
            timer.timeout().connect(() -> repeating.complete(request.get()));
            timer.start(ofMillis(1));
            assertThat(await(once)).isEqualTo("request 7");
            assertThat(await(repeating)).isNull();
        }
    }
}

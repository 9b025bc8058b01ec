package dev.signals.features;

import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Errors;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.testing.ManualLoop;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Timers, in virtual time. */
class TimerTest extends Fixture {
    private final ManualLoop loop = new ManualLoop();
    private final SignalObject owner = new SignalObject(loop);
    private final SignalTimer timer = new SignalTimer(owner);

    @BeforeEach
    void recordTicks() {
        timer.timeout().connect(this::tick);
    }

    private void tick() {
        got.add((int) loop.elapsed().toMillis());
    }

    @Test
    void repeatsUntilStopped() {
        timer.start(ofMillis(10));
        loop.advance(ofMillis(35));
        assertThat(timer.isActive()).isTrue();
        timer.stop();
        loop.advance(ofMillis(100));
        assertThat(got).containsExactly(10, 20, 30);
        assertThat(timer.isActive()).isFalse();
    }

    @Test
    void aSingleTickComesOnceAndMayStartTheNext() {
        timer.timeout().connect(() -> {
            log.add("active " + timer.isActive());
            if (got.size() == 1) {
                timer.startOnce(ofMillis(5));
            }
        });
        timer.startOnce(ofMillis(10));
        loop.advance(ofMillis(100));
        assertThat(got).containsExactly(10, 15);
        assertThat(log).containsOnly("active false");
    }

    @Test
    void startingAgainStartsOver() {
        timer.start(ofMillis(10));
        loop.advance(ofMillis(9));
        timer.start(ofMillis(10));
        loop.advance(ofMillis(11));
        assertThat(got).containsExactly(19);
    }

    @Test
    void aZeroIntervalTakesTurnsWithOtherCallsAndStopCancelsAQueuedTick() {
        timer.start(Duration.ZERO);
        loop.execute(() -> got.add(-1));
        loop.runPending();
        loop.runPending();
        timer.stop();
        loop.runUntilIdle();
        assertThat(got).containsExactly(0, -1, 0);
    }

    @Test
    void endsWhenItsParentCloses() {
        timer.start(ofMillis(10));
        owner.close();
        assertThat(timer.isActive()).isFalse();
        timer.start(ofMillis(10));
        loop.advance(ofMillis(100));
        assertThat(timer.isActive()).isFalse();
        assertThat(got).isEmpty();
    }

    @Test
    void goesOnAfterASlotFails() {
        Errors errors = errorsOf(loop);
        timer.timeout()
                .connectWith(
                        as(DIRECT).singleShot(),
                        () -> raise(new IllegalStateException("once")).accept(0));
        timer.start(ofMillis(10));
        loop.advance(ofMillis(20));
        assertThat(errors.take().error()).hasMessage("once");
        assertThat(got).containsExactly(10, 20);
    }

    @Test
    void followsAMoveAndKeepsItsSchedule() {
        EventLoop worker = EventLoop.start("worker", loop.clock());
        try (worker) {
            timer.timeout().connect(() -> log.add("on the worker: " + worker.isCurrent()));
            timer.start(ofMillis(10));
            loop.advance(ofMillis(14));
            loop.runInside(() -> owner.moveTo(worker));
            loop.advance(ofMillis(6));
            drain(worker);
            timer.stop();
        }
        assertThat(got).containsExactly(10, 20);
        assertThat(log).containsExactly("on the worker: false", "on the worker: true");
    }

    @Test
    void takesTheClockOfItsNewLoop() {
        ManualLoop other = new ManualLoop();
        timer.start(ofMillis(10));
        loop.runInside(() -> owner.moveTo(other));
        other.advance(ofMillis(20));
        loop.advance(ofMillis(50));
        other.runUntilIdle();
        assertThat(got).hasSize(2);
    }

    @Test
    void ticksMissedByABusyLoopBecomeOneAndAClosedLoopEndsThem() {
        EventLoop worker = EventLoop.start("worker", loop.clock());
        try (worker) {
            loop.runInside(() -> owner.moveTo(worker));
            Stall stall = stall(worker);
            timer.start(ofMillis(10));
            loop.advance(ofMillis(100));
            resume(stall, worker);
        }
        loop.advance(ofMillis(10));
        assertThat(got).containsExactly(100);
        assertThat(timer.isActive()).isFalse();
    }

    @Test
    void singleShotRunsInTimeOrderUnlessCancelledAndLeavesNoChild() {
        SignalObject doomed = new SignalObject(loop);
        SignalTimer.singleShot(ofMillis(20), owner, this::tick);
        SignalTimer.singleShot(ofMillis(10), owner, this::tick);
        SignalTimer.singleShot(ofMillis(5), owner, this::tick).close();
        SignalTimer.singleShot(ofMillis(6), doomed, this::tick);
        doomed.close();
        assertThat(SignalTimer.singleShot(ofMillis(7), doomed, this::tick).isActive())
                .isFalse();
        loop.advance(ofMillis(100));
        assertThat(got).containsExactly(10, 20);
        assertThat(owner.children()).containsExactly(timer);
    }

    @EveryLoop
    void ticksOnEveryKindOfLoopInRealTime(LoopKind kind) {
        Loop real = open(kind);
        CountDownLatch ticks = new CountDownLatch(3);
        SignalTimer ticking = new SignalTimer(real);
        ticking.timeout().connect(() -> {
            log.add("on the loop: " + real.isCurrent());
            if (ticks.getCount() == 1) {
                ticking.stop();
            }
            ticks.countDown();
        });
        ticking.start(ofMillis(1));
        await(ticks);
        drain(real);
        assertThat(log).hasSize(3).containsOnly("on the loop: true");
    }

    @Test
    void aTimerNeedsALoop() {
        assertThatThrownBy(() -> new SignalTimer().start(ofMillis(1)))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("no loop");
    }
}

package dev.signals.testing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

class ManualLoopTest {
    private final ManualLoop loop = new ManualLoop();
    private final List<Object> log = new ArrayList<>();
    private final MutableSignal<Integer> signal = new MutableSignal<>();

    @Test
    void runsTasksAndCallsInOneOrderAndOnlyWhenStepped() {
        signal.connect(new SignalObject(loop), log::add);
        signal.emit(1);
        loop.execute(() -> log.add("task"));
        signal.emit(2);
        assertThat(log).isEmpty();
        assertThat(loop.pendingCount()).isEqualTo(3);

        assertThat(loop.runOne()).isTrue();
        assertThat(log).containsExactly(1);
        assertThat(loop.runUntilIdle()).isEqualTo(2);
        assertThat(log).containsExactly(1, "task", 2);
        assertThat(loop.runOne()).isFalse();
    }

    @Test
    void runPendingLeavesWhatItsTasksPost() {
        loop.execute(() -> loop.execute(() -> log.add("inner")));
        assertThat(loop.runPending()).isEqualTo(1);
        assertThat(log).isEmpty();
        assertThat(loop.runPending()).isEqualTo(1);
        assertThat(log).containsExactly("inner");
    }

    @Test
    void isCurrentOnlyInsideItsTasks() {
        signal.connect(new SignalObject(loop), log::add);
        loop.execute(() -> log.add(Loop.current()));
        loop.runInside(() -> {
            log.add(loop.isCurrent());
            log.add(new SignalObject().loop());
            signal.emit(1);
        });
        loop.runOne();
        assertThat(log).containsExactly(true, loop, 1, loop);
        assertThat(loop.isCurrent()).isFalse();
        assertThat(Loop.current()).isNull();
    }

    @Test
    void aMoveTakesItsCallsAndLeavesNoGap() {
        ManualLoop other = new ManualLoop("other");
        SignalObject receiver = new SignalObject(loop);
        signal.connect(receiver, value -> log.add(Loop.current()));
        signal.emit(1);
        loop.runInside(() -> receiver.moveTo(other));
        assertThat(loop.runOne()).isFalse();
        assertThat(other.runUntilIdle()).isEqualTo(1);
        assertThat(log).containsExactly(other);
    }

    @Test
    void aStepThrowsWhatASlotThrewAndKeepsTheRest() {
        RuntimeException boom = new RuntimeException("boom");
        signal.connect(new SignalObject(loop), value -> {
            throw boom;
        });
        signal.emit(1);
        loop.execute(() -> log.add("later"));
        assertThatThrownBy(loop::runUntilIdle).isSameAs(boom);
        assertThat(log).isEmpty();
        loop.runUntilIdle();
        assertThat(log).containsExactly("later");
    }

    @Test
    void anErrorHandlerTakesFailuresUntilItIsRemoved() {
        AssertionError boom = new AssertionError("boom");
        Runnable failing = () -> {
            throw boom;
        };
        loop.setErrorHandler((error, source) -> log.addAll(List.of(error, source)));
        loop.execute(failing);
        loop.runOne();
        assertThatThrownBy(() -> loop.runInside(failing)).isSameAs(boom);
        assertThat(log).containsExactly(boom, failing);

        loop.setErrorHandler(null);
        Loop.serial(loop).execute(failing);
        assertThatThrownBy(loop::runOne).isSameAs(boom);
    }

    @Test
    void advanceRunsTasksBetweenAlarms() {
        SignalTimer timer = new SignalTimer(loop);
        timer.timeout().connect(() -> {
            log.add(loop.elapsed().toMillis());
            SignalTimer.singleShot(
                    ofMillis(5), timer, () -> log.add(loop.elapsed().toMillis()));
        });
        timer.start(ofMillis(10));
        loop.advance(ofMillis(9));
        assertThat(log).isEmpty();
        loop.advance(ofMillis(21));
        assertThat(log).containsExactly(10L, 15L, 20L, 25L, 30L);
        assertThat(loop.elapsed()).isEqualTo(ofMillis(30));
    }

    @Test
    void alarmsDueTogetherRingInTheOrderSetUnlessCancelled() {
        LoopClock clock = loop.clock();
        clock.after(ofMillis(2), () -> log.add("a"));
        LoopClock.Alarm cancelled = clock.every(ofMillis(2), () -> log.add("b"));
        clock.after(ofMillis(2), () -> log.add("c"));
        clock.after(Duration.ZERO, () -> log.add("now"));
        clock.after(ChronoUnit.FOREVER.getDuration(), () -> log.add("never"));
        cancelled.cancel();
        assertThat(log).isEmpty();
        loop.advance(Duration.ofDays(365));
        assertThat(log).containsExactly("now", "a", "c");
    }

    @Test
    void timeNeverGoesBackAfterANestedAdvance() {
        loop.execute(() -> loop.advance(ofMillis(50)));
        loop.advance(ofMillis(10));
        assertThat(loop.elapsed()).isEqualTo(ofMillis(50));
    }

    @Test
    void itsClockDrivesAnotherLoop() {
        try (EventLoop worker = EventLoop.start("worker", loop.clock())) {
            SignalTimer timer = new SignalTimer(worker);
            SignalSpy<?> spy = new SignalSpy<>(timer.timeout());
            timer.startOnce(Duration.ofHours(1));
            loop.advance(Duration.ofHours(1));
            spy.awaitNext();
            assertThat(timer.isActive()).isFalse();
        }
    }

    @Test
    void endlessWorkFailsInsteadOfHanging() {
        SignalTimer timer = new SignalTimer(loop);
        timer.start(Duration.ZERO);
        assertThatThrownBy(loop::runUntilIdle).hasMessageContaining("still busy");
        timer.stop();

        loop.clock().after(Duration.ZERO, this::setAlarmAgain);
        assertThatThrownBy(() -> loop.advance(ofMillis(1))).hasMessageContaining("cannot move");
    }

    private void setAlarmAgain() {
        loop.clock().after(Duration.ZERO, this::setAlarmAgain);
    }

    @Test
    void refusesASecondStepper() {
        loop.runInside(() -> assertThatThrownBy(CompletableFuture.runAsync(loop::runOne)::join)
                .hasMessageContaining("one thread at a time"));
    }

    @Test
    void aBlockingCallFromItsStepperFailsInsteadOfHanging() {
        SignalObject fresh = new SignalObject(new ManualLoop());
        assertThatThrownBy(() -> fresh.invokeAndWait(() -> 1)).isInstanceOf(DeadlockException.class);

        loop.runPending();
        SignalObject stepped = new SignalObject(loop);
        assertThatThrownBy(() -> stepped.invokeAndWait(() -> 1)).isInstanceOf(DeadlockException.class);
    }

    @Test
    void answersABlockingCallFromAnotherThread() {
        signal.connect(new SignalObject(loop), ConnectionType.BLOCKING_QUEUED, log::add);
        SignalSpy<Integer> afterTheCall = new SignalSpy<>(signal, loop);
        try (EventLoop worker = EventLoop.start("worker")) {
            worker.execute(() -> signal.emit(1));
            afterTheCall.awaitNext();
        }
        assertThat(log).containsExactly(1);
    }

    @Test
    void keepsItsLimit() {
        loop.setMaxPending(1);
        loop.execute(() -> {});
        assertThatThrownBy(() -> loop.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void namesABadArgument() {
        assertThatThrownBy(() -> new ManualLoop(null)).hasMessageContaining("name");
        assertThatThrownBy(() -> loop.execute(null)).hasMessageContaining("task");
        assertThatThrownBy(() -> loop.runInside(null)).hasMessageContaining("action");
        assertThatThrownBy(() -> loop.advance(ofMillis(-1))).hasMessageContaining("duration");
        assertThatThrownBy(() -> loop.clock().every(Duration.ZERO, () -> {})).hasMessageContaining("period");
    }
}

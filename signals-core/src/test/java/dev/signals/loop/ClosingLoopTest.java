package dev.signals.loop;

import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.runOn;
import static dev.signals.support.Sync.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.LoopThread;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.support.Errors;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.testing.ManualLoop;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A closing loop delivers or reports the values that are held back for it, and reports nothing that was cancelled. */
class ClosingLoopTest extends Fixture {
    private static final ConnectOptions DEBOUNCED = as(QUEUED).debounced(Duration.ofHours(1));
    private static final ConnectOptions THROTTLED = as(QUEUED).throttled(Duration.ofHours(1));

    private final SignalObject sender = new SignalObject();
    private final MutableSignal<Integer> signal = new MutableSignal<>(sender);

    @ParameterizedTest
    @EnumSource(names = {"STARTED", "CURRENT_THREAD", "LOOP_THREAD", "LANE_ON_LOOP"})
    void heldValuesArriveBeforeTheCloseReturns(LoopKind kind) {
        Loop loop = open(kind);
        SignalObject receiver = new SignalObject(loop);
        signal.connect(receiver, DEBOUNCED, value -> log.add("debounced " + value + " " + loop.isCurrent()));
        signal.connect(receiver, THROTTLED, got::add);
        List.of(1, 2, 3).forEach(signal::emit);
        sender.close();
        stop(loop);
        assertThat(log).containsExactly("debounced 3 true");
        assertThat(got).containsExactly(1, 3);
    }

    @Test
    void aStartedLoopThatQuitsDeliversItToo() {
        EventLoop loop = start("worker");
        signal.connect(new SignalObject(loop), DEBOUNCED, got::add);
        signal.emit(1);
        loop.quit();
        until("the value has come", () -> got.contains(1));
    }

    @Test
    void aValueThatCannotRunIsReportedAndCounted() {
        EventLoop discarding = start("discarding");
        LoopThread stopped = loopThread("stopped");
        Errors first = errorsOf(discarding);
        Errors second = errorsOf(stopped.eventLoop());
        Connection one = signal.connect(new SignalObject(discarding), DEBOUNCED, got::add);
        Connection two = signal.connect(new SignalObject(stopped.eventLoop()), DEBOUNCED, got::add);
        signal.emit(1);
        discarding.closeNow();
        stopped.close();
        assertThat(List.of(first.count(), second.count())).containsOnly(1);
        assertThat(List.of(first.take().source(), second.take().source())).containsExactly(one, two);
        assertThat(List.of(one.droppedCount(), two.droppedCount())).containsOnly(1L);
        assertThat(got).isEmpty();
    }

    @Test
    void aValueEmittedWhileTheLoopDrainsIsReportedAtOnce() {
        EventLoop loop = EventLoop.forCurrentThread();
        Errors errors = errorsOf(loop);
        signal.connect(new SignalObject(loop), DEBOUNCED, got::add);
        loop.execute(() -> signal.emit(1));
        loop.close();
        assertThat(errors.count()).isOne();
        assertThat(errors.take().error()).isInstanceOf(DeliveryException.class);
    }

    @Test
    void afterAMoveItIsTheNewLoopsCloseThatCounts() {
        ManualLoop first = new ManualLoop();
        EventLoop second = start("second");
        EventLoop third = start("third");
        SignalObject receiver = new SignalObject(first);
        signal.connect(receiver, DEBOUNCED, value -> log.add("on the third: " + third.isCurrent()));
        signal.emit(1);
        first.runInside(() -> receiver.moveTo(second));
        runOn(second, () -> receiver.moveTo(third));
        second.close();
        drain(third);
        assertThat(log).isEmpty();
        third.close();
        assertThat(log).containsExactly("on the third: true");
    }

    @Test
    void nothingThatWasCancelledIsReported() {
        LoopThread thread = loopThread("stopped");
        Errors errors = errorsOf(thread.eventLoop());
        SignalObject closed = new SignalObject(thread.eventLoop());
        SignalObject open = new SignalObject(thread.eventLoop());
        signal.connect(closed, as(QUEUED).singleShot(), got::add);
        for (ConnectOptions options : List.of(as(QUEUED), as(QUEUED).conflated(), DEBOUNCED, THROTTLED)) {
            signal.connect(closed, options, got::add);
            Connection connection = signal.connect(open, options, got::add);
            signal.emit(1);
            connection.disconnect();
        }
        sender.close();
        closed.invokeLater(() -> {});
        SignalTimer.singleShot(Duration.ZERO, closed, () -> {});
        SignalTimer timer = new SignalTimer(open);
        timer.startOnce(Duration.ZERO);
        timer.start(Duration.ZERO);
        timer.stop();
        closed.close();
        thread.close();
        assertThat(errors.count()).isZero();
    }
}

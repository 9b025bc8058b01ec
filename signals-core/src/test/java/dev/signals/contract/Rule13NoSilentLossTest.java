package dev.signals.contract;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.FAIL;
import static dev.signals.Overflow.WAIT;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.Errors;
import dev.signals.support.EveryArity;
import dev.signals.support.EveryLoop;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Wire;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A value is delivered, counted as dropped, or reported. */
class Rule13NoSilentLossTest extends Fixture {
    @EveryLoopAndArity
    void aCallToAClosedLoopIsReportedAndCounted(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        Errors errors = errorsOf(loop);
        SignalObject receiver = new SignalObject(loop);
        stop(loop);
        for (ConnectOptions options : List.of(
                as(AUTO),
                as(QUEUED).singleShot(),
                as(QUEUED).conflated(),
                as(QUEUED).bounded(1, WAIT),
                as(QUEUED).throttled(ofMillis(1)),
                as(QUEUED).debounced(ofMillis(1)))) {
            Wire<?> signal = arity.signal();
            Connection connection = signal.connect(receiver, options, got::add);
            signal.emit(1);
            Errors.Report report = errors.take();
            assertThat(report.error()).isInstanceOf(DeliveryException.class).hasMessageContaining("wire");
            assertThat(report.source()).isSameAs(connection);
            assertThat(connection.droppedCount()).isOne();
        }
        assertThat(got).isEmpty();
    }

    @Test
    void aLaneWorksAgainWhenItsExecutorStopsRejecting() {
        AtomicBoolean rejecting = new AtomicBoolean(true);
        Loop lane = Loop.serial(task -> {
            if (rejecting.get()) {
                throw new RejectedExecutionException("busy");
            }
            task.run();
        });
        Errors errors = errorsOf(lane);
        Wire<?> signal = Arity.ONE.signal();
        signal.connect(new SignalObject(lane), got::add);
        signal.emit(1);
        assertThat(errors.take().error()).hasRootCauseInstanceOf(RejectedExecutionException.class);
        rejecting.set(false);
        signal.emit(2);
        assertThat(got).containsExactly(2);
    }

    @EveryLoop
    void everyCallThatRacesWithTheLoopsEndIsRunOrReported(LoopKind kind) {
        Loop loop = open(kind);
        AtomicInteger reported = new AtomicInteger();
        loop.setErrorHandler((error, source) -> reported.incrementAndGet());
        Wire<?> signal = Arity.ONE.signal();
        Connection connection = signal.connect(new SignalObject(loop), got::add);
        race(2, id -> {
            for (int i = 0; i < 500; i++) {
                if (id == 0 && i == 400) {
                    stop(loop);
                }
                signal.emit(i);
            }
        });
        assertThat(got.size() + reported.get()).isEqualTo(1_000);
        assertThat(connection.droppedCount()).isPositive().isEqualTo(reported.get());
    }

    @EveryLoopAndArity
    void droppingIsAskedForAndCounted(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        SignalObject receiver = new SignalObject(loop);
        Wire<?> signal = arity.signal();
        Connection lossless = signal.connect(receiver, value -> {});
        Connection conflated = signal.connect(receiver, as(AUTO).conflated(), got::add);
        Stall stall = stall(loop);
        range(10).forEach(signal::emit);
        resume(stall, loop);
        assertThat(got).isEqualTo(arity.carried(9));
        assertThat(conflated.droppedCount()).isEqualTo(9);
        assertThat(lossless.droppedCount()).isZero();
    }

    @EveryArity
    void flowControlQueuesEvenOnTheOwnLoop(Arity arity) {
        EventLoop loop = EventLoop.forCurrentThread();
        Wire<?> signal = arity.signal();
        for (ConnectOptions options : List.of(as(AUTO), as(DIRECT))) {
            signal.connect(new SignalObject(), options.conflated(), got::add);
            signal.connect(new SignalObject(), options.bounded(1, FAIL), got::add);
            signal.connect(new SignalObject(), options.throttled(ofMillis(1)), got::add);
            signal.connect(new SignalObject(), options.debounced(ofMillis(1)), got::add);
        }
        signal.emit(1);
        assertThat(got).isEmpty();
        until("every value has come", () -> {
            loop.processEvents();
            return got.size() == 8;
        });
    }
}

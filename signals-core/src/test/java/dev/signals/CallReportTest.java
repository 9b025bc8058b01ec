package dev.signals;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.loop.Loop;
import dev.signals.support.Errors;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.Garbage;
import dev.signals.support.LoopKind;
import dev.signals.testing.ManualLoop;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** {@link Diagnostics#onCall}. */
class CallReportTest extends Fixture {
    private final List<CallRecord> calls = new CopyOnWriteArrayList<>();
    private final Diagnostics.Registration hook = Diagnostics.onCall(calls::add);
    private final ManualLoop loop = new ManualLoop("ui");
    private final SignalObject receiver = new SignalObject(loop);
    private final MutableSignal<Integer> placed = new MutableSignal<>(null, "placed");

    @AfterEach
    void removeTheListener() {
        hook.close();
    }

    private void save(int value) {
        got.add(value);
    }

    private static void spend(Duration time) {
        long start = System.nanoTime();
        while (System.nanoTime() - start < time.toNanos()) {
            Thread.onSpinWait();
        }
    }

    @EveryLoop
    void eachQueuedCallIsReportedOnce(LoopKind kind) {
        Loop worker = open(kind);
        placed.connect(new SignalObject(worker), QUEUED, this::save);
        range(100).forEach(placed::emit);
        drain(worker);
        assertThat(got).isEqualTo(range(100));
        assertThat(calls).hasSize(100).allSatisfy(call -> {
            assertThat(call.signalName()).isEqualTo("placed");
            assertThat(call.slotName()).endsWith("::save");
            assertThat(call.failure()).isNull();
        });
    }

    @Test
    void theTimeInTheQueueAndTheTimeToRunAreApart() {
        placed.connect(receiver, value -> spend(ofMillis(3)));
        long start = System.nanoTime();
        placed.emit(1);
        spend(ofMillis(5));
        loop.runUntilIdle();
        Duration whole = ofNanos(System.nanoTime() - start);
        CallRecord call = calls.get(0);
        assertThat(call.loopName()).isEqualTo("ui");
        assertThat(call.waitTime()).isGreaterThanOrEqualTo(ofMillis(5));
        assertThat(call.runTime()).isGreaterThanOrEqualTo(ofMillis(3));
        assertThat(call.waitTime().plus(call.runTime())).isLessThanOrEqualTo(whole);
    }

    @Test
    void aFailureIsReportedAndStillGoesWhereItWould() {
        Loop lane = Loop.serial("orders", pool(1));
        Errors errors = errorsOf(lane);
        RuntimeException failure = new IllegalStateException("broken");
        SignalObject object = new SignalObject(lane);
        placed.connect(object, QUEUED, raise(failure)::accept);
        placed.connect(object, BLOCKING_QUEUED, raise(failure)::accept);
        assertThatThrownBy(() -> placed.emit(1)).isSameAs(failure);
        object.invokeLater(() -> raise(failure).accept(0));
        drain(lane);
        range(2).forEach(i -> assertThat(errors.take().error()).isSameAs(failure));
        assertThat(calls).extracting(CallRecord::signalName).containsExactly("placed", "placed", "invokeLater");
        assertThat(calls).allMatch(call -> call.failure() == failure && "orders".equals(call.loopName()));
    }

    @Test
    void directCancelledAndDroppedCallsAndPlainTasksAreNot() {
        placed.connect(receiver, DIRECT, value -> {});
        Connection cancelled = placed.connect(receiver, QUEUED, value -> {});
        placed.connect(receiver, as(QUEUED).conflated(), this::save);
        range(3).forEach(placed::emit);
        cancelled.disconnect();
        loop.execute(() -> {});
        loop.runUntilIdle();
        assertThat(got).containsExactly(2);
        assertThat(calls).hasSize(1);
    }

    @Test
    void aTimersTickWaitsFromWhenItFellDue() {
        SignalTimer.singleShot(ofMillis(10), receiver, () -> {});
        spend(ofMillis(2));
        long due = System.nanoTime();
        loop.advance(ofMillis(10));
        assertThat(calls).singleElement().satisfies(call -> {
            assertThat(call.signalName()).isEqualTo("timeout");
            assertThat(call.slotName()).contains("CallReportTest");
            assertThat(call.waitTime()).isLessThanOrEqualTo(ofNanos(System.nanoTime() - due));
        });
    }

    @Test
    void observersAndEffectsOnALoopAreReported() {
        MutableProperty<Integer> total = new MutableProperty<>(0);
        total.observe(receiver, this::save);
        Property.effect(receiver, () -> got.add(-total.get()));
        loop.runUntilIdle();
        calls.clear();
        total.set(1);
        loop.runUntilIdle();
        assertThat(calls).extracting(CallRecord::loopName).containsExactly("ui", "ui");
        assertThat(calls.get(0).slotName()).endsWith("::save");
    }

    @Test
    void aListenerThatThrowsHarmsNeitherTheCallNorOtherListeners() {
        hook.close();
        try (Diagnostics.Registration broken = Diagnostics.onCall(call -> {
                    throw new AssertionError("thrown on purpose");
                });
                Diagnostics.Registration sound = Diagnostics.onCall(calls::add)) {
            placed.connect(receiver, this::save);
            range(3).forEach(placed::emit);
            loop.runUntilIdle();
        }
        assertThat(got).isEqualTo(range(3));
        assertThat(calls).hasSize(3);
    }

    @Test
    void closingTheRegistrationEndsTheReports() {
        placed.connect(receiver, this::save);
        placed.emit(0);
        hook.close();
        hook.close();
        placed.emit(1);
        loop.runUntilIdle();
        assertThat(got).isEqualTo(range(2));
        assertThat(calls).isEmpty();
        assertThatThrownBy(() -> Diagnostics.onCall(null)).hasMessageContaining("listener");
    }

    @Test
    void aRecordKeepsNoReceiverAlive() {
        Garbage.collect(receiverOfOneCall());
        assertThat(calls).hasSize(1);
    }

    private WeakReference<SignalObject> receiverOfOneCall() {
        SignalObject object = new SignalObject(loop);
        MutableSignal0 signal = new MutableSignal0(object);
        signal.connect(object, object::objectName);
        signal.emit();
        loop.runUntilIdle();
        return new WeakReference<>(object);
    }
}

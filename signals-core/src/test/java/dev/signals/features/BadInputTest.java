package dev.signals.features;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.WAIT;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionGroup;
import dev.signals.ConnectionType;
import dev.signals.LoopThread;
import dev.signals.MutableProperty;
import dev.signals.MutableQuery;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.MutableSignal3;
import dev.signals.SignalBlocker;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.Slot;
import dev.signals.Slot2;
import dev.signals.Slot3;
import dev.signals.Source;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.EveryArity;
import dev.signals.support.Fixture;
import dev.signals.support.Wire;
import dev.signals.testing.ManualLoop;
import java.time.Duration;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** A bad argument fails at the call, is named, and changes nothing. */
class BadInputTest extends Fixture {
    private final SignalObject object = new SignalObject(new ManualLoop());
    private final MutableSignal<Integer> signal = new MutableSignal<>();
    private final ConnectOptions options = as(AUTO);

    private static void assertNullNamed(String name, ThrowingCallable... calls) {
        for (ThrowingCallable call : calls) {
            assertThatThrownBy(call).isInstanceOf(NullPointerException.class).hasMessage(name + " must not be null");
        }
    }

    private static void assertIllegal(String word, ThrowingCallable... calls) {
        for (ThrowingCallable call : calls) {
            assertThatThrownBy(call)
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(word);
        }
    }

    @EveryArity
    void aNullSlotReceiverOrOption(Arity arity) {
        Wire<?> wire = arity.signal();
        Source<?, ?> source = wire.source();
        assertNullNamed(
                "slot",
                () -> source.connect(null),
                () -> source.connect(object, null),
                () -> source.connect(object, QUEUED, null),
                () -> source.connect(object, options, null),
                () -> source.connectWith(options, null),
                () -> source.disconnect(null),
                () -> source.disconnect(object, null));
        assertNullNamed(
                "receiver",
                () -> wire.connect(null, got::add),
                () -> wire.connect(null, QUEUED, got::add),
                () -> wire.connect(null, options, got::add),
                () -> wire.disconnect(null, got::add),
                () -> source.disconnectFrom(null));
        assertNullNamed("type", () -> wire.connect(object, (ConnectionType) null, got::add));
        assertNullNamed("options", () -> wire.connect(object, (ConnectOptions) null, got::add));
        assertNullNamed("target", () -> source.forwardTo(null));
        assertNullNamed("key", () -> source.disconnectKey(null));
        assertNullNamed("start", () -> wire.emitter().whileConnected(null, () -> {}));
        assertNullNamed("stop", () -> wire.emitter().whileConnected(() -> {}, null));
        assertThat(wire.connectionCount()).isZero();
    }

    @Test
    void aNullForASignalOrItsOptions() {
        assertNullNamed(
                "owner",
                () -> new MutableSignal0(null),
                () -> new MutableSignal<>(null),
                () -> new MutableSignal2<>(null),
                () -> new MutableSignal3<>(null),
                () -> new MutableQuery<>(null),
                () -> new MutableProperty<>(null, 1));
        assertNullNamed("name", () -> new MutableSignal<>(object, null));
        assertNullNamed(
                "slot", () -> Slot.takingNone(null), () -> Slot2.takingFirst(null), () -> Slot3.takingFirstTwo(null));
        assertNullNamed("key", () -> options.key(null));
        assertNullNamed("copy", () -> options.copying(null));
        assertNullNamed("overflow", () -> options.bounded(1, null));
        assertNullNamed("interval", () -> options.throttled(null));
        assertNullNamed("quiet", () -> options.debounced(null));
        assertNullNamed("timeout", () -> options.timeout(null));
        assertNullNamed("connection", () -> new ConnectionGroup().add(null));
    }

    @Test
    void aNullForAnObjectOrALoop() {
        assertNullNamed("loop", () -> new SignalObject((Loop) null), () -> object.moveTo(null));
        assertNullNamed("parent", () -> new SignalObject((SignalObject) null));
        assertNullNamed(
                "name",
                () -> object.setObjectName(null),
                () -> object.findChild(Object.class, null),
                () -> EventLoop.start(null),
                () -> new LoopThread(null),
                () -> Loop.of(null, Runnable::run, () -> true));
        assertNullNamed("type", () -> object.findChildren(null));
        assertNullNamed(
                "action", () -> object.invokeLater(null), () -> SignalTimer.singleShot(ofMillis(1), object, null));
        assertNullNamed("function", () -> object.invokeAndWait(null), () -> new MutableProperty<>(1).update(null));
        assertNullNamed("executor", () -> Loop.serial(null));
        assertNullNamed("clock", () -> EventLoop.start("worker", null), () -> Loop.serial(Runnable::run, null));
        assertNullNamed(
                "task",
                () -> Loop.serial(Runnable::run).execute(null),
                () -> start("worker").execute(null));
        assertNullNamed("object", () -> new SignalBlocker(null));
        assertNullNamed("source", () -> new MutableProperty<>(1).bind(null));
        assertNullNamed("other", () -> new MutableProperty<>(1).bindBothWays(null));
        assertNullNamed("test", () -> new MutableQuery<>().askFirst(1, null));
    }

    @Test
    void aNumberOutOfRange() {
        Duration negative = ofMillis(-1);
        assertIllegal("capacity", () -> options.bounded(0, WAIT));
        assertIllegal(
                "interval", () -> options.throttled(Duration.ZERO), () -> new SignalTimer(object).start(negative));
        assertIllegal("quiet", () -> options.debounced(negative));
        assertIllegal("timeout", () -> options.timeout(negative), () -> object.invokeAndWait(negative, () -> 1));
        assertIllegal("delay", () -> SignalTimer.singleShot(negative, object, () -> {}));
        assertIllegal("limit", () -> object.loop().setMaxPending(0));
    }

    @Test
    void optionsThatContradictEachOther() {
        assertIllegal(
                "bounded(n, WAIT)",
                () -> signal.connect(object, as(BLOCKING_QUEUED).conflated(), got::add));
        assertIllegal(
                "needs a receiver",
                () -> signal.connectWith(as(QUEUED), got::add),
                () -> signal.connectWith(options.weak(), got::add),
                () -> signal.connectWith(options.conflated(), got::add),
                () -> signal.forwardTo(new MutableSignal<Integer>(), as(QUEUED)));
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void theLongestDurationMeansNever() {
        Duration forever = Duration.ofSeconds(Long.MAX_VALUE);
        SignalObject remote = new SignalObject(start("worker"));
        signal.connect(remote, as(BLOCKING_QUEUED).timeout(forever), got::add);
        assertThat(signal.connect(remote, options.debounced(forever), got::add).toString())
                .contains("debounced");
        SignalTimer.singleShot(forever, remote, () -> got.add(0));
        signal.emit(1);
        remote.close();
        assertThat(got).containsExactly(1);
    }

    @Test
    void optionsAreImmutable() {
        assertThat(options.singleShot().conflated()).hasToString("AUTO singleShot conflated");
        assertThat(options).hasToString("AUTO");
    }
}

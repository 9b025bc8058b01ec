package dev.signals.contract;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.MutableSignal3;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.EveryArity;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Wire;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Unique and single-shot connections, and when two slots are the same. */
class Rule06UniqueTest extends Fixture {
    private final SignalObject receiver = new SignalObject();

    @EveryArity
    void aRefusedConnectIsNotConnectedAndLeavesTheFirstAlone(Arity arity) {
        Wire<?> signal = arity.signal();
        IntConsumer slot = got::add;
        Connection first = signal.connect(receiver, slot);
        Connection refused = signal.connect(receiver, as(DIRECT).unique(), slot);
        assertThat(refused.isConnected()).isFalse();
        assertThat(refused.disconnect()).isFalse();
        signal.emit(1);
        assertThat(got).isEqualTo(arity.carried(1));

        first.disconnect();
        assertThat(signal.connect(receiver, as(DIRECT).unique(), slot).isConnected())
                .isTrue();
    }

    @EveryArity
    void withoutUniqueASlotIsCalledOncePerConnection(Arity arity) {
        Wire<?> signal = arity.signal();
        IntConsumer slot = got::add;
        signal.connect(receiver, as(AUTO).unique(), slot);
        signal.connect(receiver, slot);
        signal.connect(new SignalObject(), as(AUTO).unique(), slot);
        signal.emit(1);
        assertThat(got).isEqualTo(arity.carried(1, 1, 1));
    }

    @Test
    void aMethodReferenceWrittenTwiceIsOneSlotAtEveryArity() {
        MutableSignal0 zero = new MutableSignal0();
        MutableSignal<Integer> one = new MutableSignal<>();
        MutableSignal2<Integer, Integer> two = new MutableSignal2<>();
        MutableSignal3<Integer, Integer, Integer> three = new MutableSignal3<>();
        ConnectOptions unique = as(AUTO).unique();
        List<Connection> first = List.of(
                zero.connect(receiver, unique, this::take),
                one.connect(receiver, unique, this::take),
                two.connect(receiver, unique, this::take),
                three.connect(receiver, unique, this::take));
        List<Connection> second = List.of(
                zero.connect(receiver, unique, this::take),
                one.connect(receiver, unique, this::take),
                two.connect(receiver, unique, this::take),
                three.connect(receiver, unique, this::take));
        assertThat(first).allMatch(Connection::isConnected);
        assertThat(second).noneMatch(Connection::isConnected);

        assertThat(List.of(
                        zero.disconnect(this::take),
                        one.disconnect(this::take),
                        two.disconnect(this::take),
                        three.disconnect(this::take)))
                .containsOnly(true);
        assertThat(first).noneMatch(Connection::isConnected);
    }

    private void take() {}

    private void take(int first) {}

    private void take(int first, int second) {}

    private void take(int first, int second, int third) {}

    @Test
    void racingUniqueConnectsHaveOneWinner() {
        List<MutableSignal<Integer>> signals =
                Stream.generate(MutableSignal<Integer>::new).limit(300).toList();
        race(3, id -> signals.forEach(signal -> signal.connect(receiver, as(AUTO).unique(), got::add)));
        assertThat(signals).allMatch(signal -> signal.connectionCount() == 1);
    }

    @EveryArity
    void aSingleShotIsUsedUpBeforeItsSlotRuns(Arity arity) {
        Wire<?> signal = arity.signal();
        AtomicReference<Connection> connection = new AtomicReference<>();
        connection.set(signal.connect(receiver, as(AUTO).singleShot(), value -> {
            log.add(connection.get().isConnected() + " " + signal.connectionCount());
            signal.emit(2);
        }));
        signal.emit(1);
        assertThat(log).containsExactly("false 0");
    }

    @EveryLoopAndArity
    void aQueuedSingleShotTakesOnlyTheFirstEmit(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        Wire<?> signal = arity.signal();
        Connection connection =
                signal.connect(new SignalObject(loop), as(QUEUED).singleShot(), got::add);
        Stall stall = stall(loop);
        signal.emit(1);
        assertThat(connection.isConnected()).isFalse();
        signal.emit(2);
        resume(stall, loop);
        assertThat(got).isEqualTo(arity.carried(1));
    }

    @ParameterizedTest
    @EnumSource(ConnectionType.class)
    void racingEmitsFireASingleShotOnce(ConnectionType type) {
        EventLoop loop = start("worker");
        SignalObject remote = new SignalObject(loop);
        List<MutableSignal<Integer>> signals =
                Stream.generate(MutableSignal<Integer>::new).limit(300).toList();
        signals.forEach(signal -> signal.connect(remote, as(type).singleShot(), got::add));
        race(3, id -> range(300).forEach(i -> signals.get(i).emit(i)));
        drain(loop);
        assertThat(got).containsExactlyInAnyOrderElementsOf(range(300));
    }

    @Test
    void aBlockedEmitDoesNotUseUpASingleShot() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        Connection connection = signal.connectWith(as(DIRECT).singleShot(), got::add);
        connection.setBlocked(true);
        signal.emit(1);
        connection.setBlocked(false);
        signal.emit(2);
        signal.emit(3);
        assertThat(got).containsExactly(2);
    }
}

package dev.signals.features;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.drain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.support.Background;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Sync;
import dev.signals.testing.ManualLoop;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** {@code map}, {@code filter} and {@code merge}. */
class ViewTest extends Fixture {
    private final SignalObject sender = new SignalObject();
    private final MutableSignal<Integer> signal = new MutableSignal<>(sender, "numbers");

    @Test
    void viewsChainAndPassNull() {
        MutableSignal<Integer> other = new MutableSignal<>();
        Signal.merge(signal.filter(value -> value % 2 == 0).map(value -> value == 0 ? null : -value), other)
                .connect(got::add);
        List.of(0, 1, 2).forEach(signal::emit);
        other.emit(7);
        assertThat(got).containsExactly(null, -2, 7);
    }

    @Test
    void aViewIsConnectedOnceAndOnlyWhileSomebodyListens() {
        Signal<Integer> view = signal.map(value -> {
            log.add("mapped");
            return value;
        });
        for (int round = 0; round < 2; round++) {
            signal.emit(-1);
            assertThat(signal.connectionCount()).isZero();
            Connection first = view.connect(got::add);
            Connection second = view.connect(new SignalObject(), got::add);
            assertThat(signal.connectionCount()).isOne();
            signal.emit(round);
            first.disconnect();
            assertThat(signal.connectionCount()).isOne();
            second.disconnect();
        }
        assertThat(got).containsExactly(0, 0, 1, 1);
        assertThat(log).hasSize(2);
    }

    @Test
    void aViewEndsWithItsLastSenderAndItsQueuedCallsArrive() {
        ManualLoop loop = new ManualLoop();
        SignalObject otherSender = new SignalObject();
        MutableSignal<Integer> other = new MutableSignal<>(otherSender);
        Signal<Integer> view = Signal.merge(signal, other).map(value -> value);
        Connection connection = view.connect(new SignalObject(loop), got::add);
        sender.close();
        other.emit(1);
        assertThat(connection.isConnected()).isTrue();
        otherSender.close();
        assertThat(connection.isConnected()).isFalse();
        loop.runUntilIdle();
        assertThat(got).containsExactly(1);
        assertThat(view.connect(got::add).isConnected()).isFalse();
        assertThat(Signal.<Integer>merge().connect(got::add).isConnected()).isFalse();
    }

    @Test
    void aViewEndsWithItsSourcesConnectionsAndCanBeConnectedAgain() {
        Signal<Integer> view = signal.filter(value -> true);
        List<Connection> many =
                Sync.range(20_000).stream().map(i -> view.connect(got::add)).toList();
        signal.disconnectAll();
        assertThat(many).noneMatch(Connection::isConnected);
        view.connect(got::add);
        signal.emit(1);
        assertThat(got).containsExactly(1);
    }

    @EveryLoop
    void aBlockingCallAndItsFailurePassThrough(LoopKind kind) {
        IllegalStateException failure = new IllegalStateException();
        signal.map(value -> value + 1).connect(new SignalObject(open(kind)), BLOCKING_QUEUED, value -> {
            got.add(value);
            throw failure;
        });
        signal.connect(got::add);
        assertThatThrownBy(() -> signal.emit(1)).isSameAs(failure);
        assertThat(got).containsExactly(2, 1);
    }

    @Test
    void aFullQueueBehindAViewHoldsTheEmitterBack() {
        EventLoop loop = start("worker");
        signal.filter(value -> true).connect(new SignalObject(loop), as(QUEUED).bounded(1, Overflow.WAIT), got::add);
        Stall stall = stall(loop);
        signal.emit(1);
        Background emitter = spawn(() -> signal.emit(2)).parked();
        stall.release();
        emitter.join();
        drain(loop);
        assertThat(got).containsExactly(1, 2);
    }

    @Test
    void theFunctionsFailureGoesToTheEmitterAndTheViewLivesOn() {
        signal.map(value -> 6 / value).connect(got::add);
        signal.connect(got::add);
        assertThatThrownBy(() -> signal.emit(0)).isInstanceOf(ArithmeticException.class);
        signal.emit(2);
        assertThat(got).containsExactly(0, 3, 2);
    }

    @Test
    void aLazySourceStartsAndStopsWithTheViewAndMayEmitAsItStarts() {
        signal.whileConnected(() -> signal.emit(1), () -> log.add("stop"));
        signal.map(value -> value + 1).connect(got::add).disconnect();
        assertThat(got).containsExactly(2);
        assertThat(log).containsExactly("stop");
    }

    @Test
    void aSourceThatFailsToStartFailsTheConnectAndLeavesNothingConnected() {
        MutableSignal<Integer> broken = new MutableSignal<>();
        broken.whileConnected(
                () -> raise(new IllegalStateException("no device")).accept(0), () -> {});
        Signal<Integer> view = Signal.merge(signal, broken);
        assertThatThrownBy(() -> view.connect(got::add)).hasMessage("no device");
        assertThat(List.of(view, signal, broken)).allMatch(each -> each.connectionCount() == 0);
    }

    @Test
    void aConnectNeitherWaitsForAnotherThreadsNorMissesTheNextEmit() {
        MutableSignal<Integer> slow = new MutableSignal<>();
        Stall starting = stall();
        slow.whileConnected(starting::hold, () -> {});
        Signal<Integer> view = Signal.merge(slow, signal);
        Background first = spawn(() -> view.connect(value -> {}));
        starting.reached();
        view.connect(got::add);
        slow.emit(1);
        signal.emit(2);
        starting.release();
        first.join();
        slow.emit(3);
        assertThat(got).containsExactly(1, 2, 3);
        assertThat(List.of(slow, signal)).allMatch(each -> each.connectionCount() == 1);
    }

    @Test
    void racingListenersEachGetTheirOwnEmitsOnce() {
        Signal<Integer> view = signal.map(value -> value);
        race(3, id -> {
            for (int round = 0; round < 3000; round++) {
                AtomicInteger own = new AtomicInteger();
                try (Connection unused = view.connect(value -> own.addAndGet(value == id ? 1 : 0))) {
                    signal.emit(id);
                }
                assertThat(own).hasValue(1);
            }
        });
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void badArgumentsAndTheViewItselfAreNamed() {
        assertThatThrownBy(() -> signal.map(null)).hasMessageContaining("function");
        assertThatThrownBy(() -> signal.filter(null)).hasMessageContaining("test");
        assertThatThrownBy(() -> Signal.merge(signal, null)).hasMessageContaining("signals");
        assertThat(signal.map(value -> value).toString()).contains("map", "numbers");
    }
}

package dev.signals.features;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.support.Arity;
import dev.signals.support.Background;
import dev.signals.support.EveryArity;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import dev.signals.support.Wire;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Notice of the first connection and the last disconnection. */
class WhileConnectedTest extends Fixture {
    private final SignalObject sender = new SignalObject();

    private Wire<?> watched(Arity arity) {
        Wire<?> signal = arity.signal(sender);
        signal.emitter().whileConnected(() -> log.add("start"), () -> log.add("stop"));
        return signal;
    }

    @EveryArity
    void startsAtTheFirstAndStopsAtTheLast(Arity arity) {
        Wire<?> signal = watched(arity);
        assertThat(log).isEmpty();
        Connection first = signal.connect(got::add);
        Connection second = signal.connect(new SignalObject(), got::add);
        first.disconnect();
        assertThat(log).containsExactly("start");
        second.disconnect();
        assertThat(log).containsExactly("start", "stop");
    }

    @Test
    void everyEndingStopsIt() {
        Wire<?> signal = watched(Arity.ONE);
        SignalObject receiver = new SignalObject();
        signal.connect(receiver, got::add);
        receiver.close();
        signal.connect(receiver, got::add);
        signal.connect(new SignalObject(), as(AUTO).singleShot(), got::add);
        signal.emit(1);
        signal.connect(got::add);
        sender.close();
        assertThat(log).containsExactly("start", "stop", "start", "stop", "start", "stop");
    }

    @Test
    void startsAtOnceOnASignalThatIsInUseAndTakesOnePair() {
        MutableSignal0 signal = new MutableSignal0();
        signal.connect(() -> {});
        signal.whileConnected(() -> log.add("start"), () -> {});
        assertThat(log).containsExactly("start");
        assertThatThrownBy(() -> signal.whileConnected(() -> {}, () -> {})).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void startMayEmitEvenToASingleShot() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        signal.whileConnected(() -> signal.emit(1), () -> log.add("stop"));
        signal.connectWith(as(DIRECT).singleShot(), got::add);
        assertThat(got).containsExactly(1);
        assertThat(log).containsExactly("stop");
    }

    @Test
    void aFailingStartFailsTheConnectAndIsTriedAgain() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        AtomicInteger tries = new AtomicInteger();
        signal.whileConnected(() -> got.add(1 / tries.getAndIncrement()), () -> log.add("stop"));
        assertThatThrownBy(() -> signal.connect(value -> {})).isInstanceOf(ArithmeticException.class);
        assertThat(signal.connectionCount()).isZero();
        signal.connect(value -> {});
        assertThat(got).containsExactly(1);
        assertThat(log).isEmpty();
    }

    @Test
    void startAndStopAlternateUnderContention() {
        Wire<?> signal = watched(Arity.ONE);
        race(3, id -> range(2_000).forEach(i -> signal.connect(got::add).disconnect()));
        assertThat(log)
                .isNotEmpty()
                .isEqualTo(range(log.size() / 2 * 2).stream()
                        .map(i -> i % 2 == 0 ? "start" : "stop")
                        .toList());
    }

    @Test
    void aSecondConnectReturnsOnlyOnceTheSourceHasStarted() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        Stall starting = stall();
        signal.whileConnected(starting::hold, () -> {});
        spawn(() -> signal.connect(value -> {}));
        starting.reached();
        Background second =
                spawn(() -> signal.map(value -> value).connect(got::add)).parked();
        starting.release();
        second.join();
    }

    @Test
    void noConnectEverFindsTheSourceStopped() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        AtomicBoolean on = new AtomicBoolean();
        signal.whileConnected(() -> on.set(true), () -> on.set(false));
        race(
                3,
                id -> range(5_000).forEach(i -> {
                    try (Connection unused = signal.connect(got::add)) {
                        assertThat(on.get()).isTrue();
                    }
                }));
        assertThat(on.get()).isFalse();
    }

    @Test
    void aConnectThatWaitedForAFailingStartTriesItself() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        Stall starting = stall();
        signal.whileConnected(
                () -> {
                    starting.hold();
                    throw new IllegalStateException("no sensor");
                },
                () -> log.add("stop"));
        Background first = spawn(() -> signal.connect(got::add));
        starting.reached();
        Background second = spawn(() -> signal.connect(got::add)).parked();
        starting.release();
        assertThatThrownBy(first::join).hasMessage("no sensor");
        assertThatThrownBy(second::join).hasMessage("no sensor");
        assertThat(signal.connectionCount()).isZero();
        assertThat(log).isEmpty();
    }

    @Test
    void aStartMayWaitForALoopThatIsConnecting() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        SignalObject ui = new SignalObject(start("ui"));
        signal.whileConnected(
                () -> {
                    ui.invokeLater(() -> signal.connect(got::add));
                    ui.invokeAndWait(Duration.ofSeconds(4), () -> log.add("start"));
                },
                () -> {});
        signal.connect(got::add);
        assertThat(log).containsExactly("start");
        assertThat(signal.connectionCount()).isEqualTo(2);
    }
}

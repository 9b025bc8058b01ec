package dev.signals.features;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.SignalObject;
import dev.signals.support.Arity;
import dev.signals.support.EveryArity;
import dev.signals.support.Fixture;
import dev.signals.support.Wire;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

/** Each way to cut connections cuts the ones it names, and no others. */
class DisconnectTest extends Fixture {
    private final SignalObject sender = new SignalObject();
    private final SignalObject a = new SignalObject();
    private final SignalObject b = new SignalObject();
    private final IntConsumer shared = say("shared");
    private Wire<?> first;
    private Wire<?> second;
    private Connection plain;

    private void wire(Arity arity) {
        first = arity.signal(sender);
        second = arity.signal(sender);
        plain = first.connect(shared);
        first.connect(a, shared);
        first.connect(a, say("first a"));
        first.connect(b, shared);
        second.connect(a, say("second a"));
        second.connect(b, say("second b"));
    }

    private void assertLeaves(BooleanSupplier cut, String... left) {
        assertThat(cut.getAsBoolean()).isTrue();
        assertThat(cut.getAsBoolean()).isFalse();
        first.emit(1);
        second.emit(1);
        assertThat(log).containsExactly(left);
        assertThat(first.connectionCount() + second.connectionCount()).isEqualTo(left.length);
    }

    @EveryArity
    void byHandle(Arity arity) {
        wire(arity);
        assertLeaves(plain::disconnect, "shared", "first a", "shared", "second a", "second b");
    }

    @EveryArity
    void bySlot(Arity arity) {
        wire(arity);
        assertLeaves(() -> first.disconnect(shared), "first a", "second a", "second b");
    }

    @EveryArity
    void byReceiverAndSlot(Arity arity) {
        wire(arity);
        assertLeaves(() -> first.disconnect(a, shared), "shared", "first a", "shared", "second a", "second b");
    }

    @EveryArity
    void byReceiver(Arity arity) {
        wire(arity);
        assertLeaves(() -> first.source().disconnectFrom(a), "shared", "shared", "second a", "second b");
    }

    @EveryArity
    void bySignal(Arity arity) {
        wire(arity);
        assertLeaves(first.emitter()::disconnectAll, "second a", "second b");
    }

    @EveryArity
    void bySenderAndReceiver(Arity arity) {
        wire(arity);
        assertLeaves(() -> sender.disconnectFrom(a), "shared", "shared", "second b");
    }

    @EveryArity
    void byWholeSender(Arity arity) {
        wire(arity);
        assertLeaves(sender::disconnectAll);
        assertThat(first.connect(shared).isConnected()).isTrue();
    }

    @Test
    void byTryWithResources() {
        Wire<?> signal = Arity.ONE.signal();
        try (Connection connection = signal.connect(got::add)) {
            signal.emit(1);
            assertThat(connection.isConnected()).isTrue();
        }
        signal.emit(2);
        assertThat(got).containsExactly(1);
    }

    @Test
    void anUnusedSignalOrSenderHasNothingToCut() {
        Wire<?> signal = Arity.ONE.signal(sender);
        assertThat(List.of(
                        signal.disconnect(shared),
                        signal.emitter().disconnectAll(),
                        sender.disconnectAll(),
                        sender.disconnectFrom(a)))
                .containsOnly(false);
    }
}

package dev.signals.features;

import static dev.signals.ConnectionType.QUEUED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.SignalBlocker;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.support.Arity;
import dev.signals.support.EveryArity;
import dev.signals.support.Fixture;
import dev.signals.support.Wire;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Blocking an object's signals, or one connection. */
class BlockingSignalsTest extends Fixture {
    private final SignalObject sender = new SignalObject();

    @EveryArity
    void blockedEmitsAreNotKeptForLater(Arity arity) {
        Wire<?> signal = arity.signal(sender);
        signal.connect(got::add);
        assertThat(sender.blockSignals(true)).isFalse();
        assertThat(sender.signalsBlocked()).isTrue();
        signal.emit(1);
        assertThat(sender.blockSignals(false)).isTrue();
        signal.emit(2);
        assertThat(got).isEqualTo(arity.carried(2));
    }

    @Test
    void aBlockedObjectStillReceivesAndItsChildrenStillEmit() {
        Wire<?> signal = Arity.ONE.signal(new SignalObject(sender));
        signal.connect(sender, got::add);
        sender.blockSignals(true);
        signal.emit(1);
        assertThat(got).containsExactly(1);
    }

    @Test
    @SuppressWarnings("try")
    void blockersNestAndRestoreWhatWasBefore() {
        try (SignalBlocker outer = new SignalBlocker(sender)) {
            try (SignalBlocker inner = new SignalBlocker(sender)) {
                assertThat(sender.signalsBlocked()).isTrue();
            }
            assertThat(sender.signalsBlocked()).isTrue();
        }
        assertThat(sender.signalsBlocked()).isFalse();
    }

    @EveryArity
    void oneConnectionCanBeBlockedAndKeepsItsPlace(Arity arity) {
        Wire<?> signal = arity.signal(sender);
        List<Connection> blocked =
                List.of(signal.connect(say("plain")), signal.connect(new SignalObject(), say("auto")));
        signal.connect(say("other"));
        blocked.forEach(connection -> assertThat(connection.setBlocked(true)).isFalse());
        signal.emit(1);
        assertThat(blocked).allMatch(Connection::isBlocked).allMatch(Connection::isConnected);
        assertThat(signal.connectionCount()).isEqualTo(3);
        blocked.forEach(connection -> assertThat(connection.setBlocked(false)).isTrue());
        signal.emit(2);
        assertThat(log).containsExactly("other", "plain", "auto", "other");
    }

    @Test
    void unblockingDoesNotReviveACutConnection() {
        Wire<?> signal = Arity.ONE.signal();
        for (Connection connection : List.of(signal.connect(got::add), signal.connect(new SignalObject(), got::add))) {
            connection.setBlocked(true);
            assertThat(connection.disconnect()).isTrue();
            connection.setBlocked(false);
        }
        signal.emit(1);
        assertThat(got).isEmpty();
    }

    @Test
    void callsAlreadyQueuedStillArrive() {
        EventLoop loop = EventLoop.forCurrentThread();
        Wire<?> signal = Arity.ONE.signal(sender);
        Connection connection = signal.connect(new SignalObject(), QUEUED, got::add);
        signal.emit(1);
        connection.setBlocked(true);
        sender.blockSignals(true);
        loop.processEvents();
        assertThat(got).containsExactly(1);
    }
}

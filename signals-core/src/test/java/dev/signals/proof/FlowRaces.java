package dev.signals.proof;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import java.util.List;

/** Bounded and conflated connections. */
final class FlowRaces {
    private FlowRaces() {}

    abstract static class Bounded extends Race {
        final Pump pump = new Pump();
        final SignalObject receiver = new SignalObject(pump.loop);
        final MutableSignal<String> signal = new MutableSignal<>();
        final Connection connection;

        Bounded(int capacity, Overflow overflow) {
            connection = signal.connect(
                    receiver, ConnectOptions.of(ConnectionType.QUEUED).bounded(capacity, overflow), this::note);
        }
    }

    /** The latest value always arrives, and each other one arrives or is counted. */
    static final class ConflatedAgainstConsumer extends Bounded {
        ConflatedAgainstConsumer() {
            super(1, Overflow.DROP_OLDEST);
            signal.emit("1");
        }

        @Override
        void first() {
            signal.emit("2");
            signal.emit("3");
        }

        @Override
        void second() {
            pump.drain();
        }

        @Override
        void verify() {
            pump.drain();
            expect("(1 )?(2 )?3");
            check(events().size() + connection.droppedCount() == 3, "dropped " + connection.droppedCount());
        }
    }

    /** The capacity holds against two emitters, and the rest is counted. */
    static final class DropNewestAgainstTwoEmitters extends Bounded {
        DropNewestAgainstTwoEmitters() {
            super(2, Overflow.DROP_NEWEST);
        }

        @Override
        void first() {
            signal.emit("a1");
            signal.emit("a2");
        }

        @Override
        void second() {
            signal.emit("b");
        }

        @Override
        void verify() {
            pump.drain();
            expect("a1 a2|a1 b|b a1");
            check(connection.droppedCount() == 1, "dropped " + connection.droppedCount());
        }
    }

    /** Rule 4 across a bounded connection and a plain one, while another thread shares the buffer. */
    static final class BoundedKeepsOrderAcrossConnections extends Bounded {
        private final MutableSignal<String> plain = new MutableSignal<>();

        BoundedKeepsOrderAcrossConnections() {
            super(8, Overflow.WAIT);
            plain.connect(receiver, ConnectionType.QUEUED, this::note);
        }

        @Override
        void first() {
            signal.emit("a");
        }

        @Override
        void second() {
            signal.emit("b1");
            plain.emit("b2");
        }

        @Override
        void verify() {
            pump.drain();
            expectInOrder("a");
            expectInOrder("b1", "b2");
        }
    }

    /** An emitter that waits for room is let in. */
    static final class WaitForRoomAgainstConsumer extends Bounded {
        WaitForRoomAgainstConsumer() {
            super(1, Overflow.WAIT);
            signal.emit("1");
        }

        @Override
        void first() {
            signal.emit("2");
        }

        @Override
        void second() {
            pump.drain();
        }

        @Override
        void verify() {
            pump.drain();
            expect("1 2");
        }
    }

    /** When the loop has room for one call, the emit that throws is the one whose value does not arrive. */
    static final class BoundedOnFullLoop extends Bounded {
        BoundedOnFullLoop() {
            super(8, Overflow.WAIT);
            pump.loop.setMaxPending(1);
        }

        private void emit(String value) {
            try {
                signal.emit(value);
            } catch (DeliveryException full) {
                note(value);
            }
        }

        @Override
        void first() {
            emit("a");
        }

        @Override
        void second() {
            emit("b");
            pump.drain();
        }

        @Override
        void verify() {
            pump.drain();
            List.of("a", "b").forEach(this::expectInOrder);
            check(connection.droppedCount() == 0, "dropped " + connection.droppedCount());
        }
    }
}

package dev.signals.proof;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import java.util.ArrayList;
import java.util.List;

/** The connection list, single-shots, and closing against emit and connect. */
final class ConnectionRaces {
    private ConnectionRaces() {}

    abstract static class Pair extends Race {
        final Pump pump = new Pump();
        final SignalObject sender = new SignalObject(pump.loop);
        final SignalObject receiver = new SignalObject(pump.loop);
        final MutableSignal<String> signal = new MutableSignal<>(sender);
    }

    /** Rule 1, while the list is compacted and grown under the emit. */
    static final class EmitAgainstRebuild extends Pair {
        private final List<Connection> middle = new ArrayList<>();

        EmitAgainstRebuild() {
            signal.connect(value -> note("a"));
            for (int i = 0; i < 5; i++) {
                middle.add(signal.connect(value -> note("m")));
            }
            signal.connect(value -> note("b"));
        }

        @Override
        void first() {
            signal.emit("");
        }

        @Override
        void second() {
            middle.forEach(Connection::disconnect);
            note("cut");
            signal.connect(value -> note("c"));
        }

        @Override
        void verify() {
            signal.emit("");
            // One slot may have been starting as it was cut.
            expect("(cut a b( c)?|a( m)*( cut( m)? b| b cut)) a b c");
        }
    }

    /** Rule 6. */
    static final class UniqueAgainstUnique extends Pair {
        @Override
        void first() {
            ConnectOptions unique = ConnectOptions.of(ConnectionType.DIRECT).unique();
            if (signal.connect(receiver, unique.key("key"), this::note).isConnected()) {
                note("won");
            }
        }

        @Override
        void second() {
            first();
        }

        @Override
        void verify() {
            signal.emit("call");
            expect("won call");
        }
    }

    /** Rules 6 and 7: either a disconnect wins, or exactly one emit does and its call arrives. */
    static final class SingleShotAgainstEmitsAndDisconnect extends Pair {
        private final Connection once = signal.connect(
                receiver, ConnectOptions.of(ConnectionType.QUEUED).singleShot(), this::note);

        @Override
        void first() {
            signal.emit("a");
        }

        @Override
        void second() {
            signal.emit("b");
        }

        @Override
        void third() {
            if (once.disconnect()) {
                note("cut");
            }
        }

        @Override
        void verify() {
            pump.drain();
            expect("a|b|cut");
            check(signal.connectionCount() == 0, "still connected");
        }
    }

    /** Rule 7: what was emitted before the sender began to close arrives, and nothing emitted after the close. */
    static final class SenderCloseAgainstEmit extends Pair {
        private volatile boolean closed;

        SenderCloseAgainstEmit() {
            signal.connect(receiver, ConnectionType.QUEUED, this::note);
        }

        @Override
        void first() {
            signal.emit(closed ? "late" : "call");
            if (!sender.isClosed()) {
                note("early");
            }
        }

        @Override
        void second() {
            sender.close();
            closed = true;
        }

        @Override
        void verify() {
            pump.drain();
            expect("early call|call|");
        }
    }

    /** Rule 7: no call that is still queued when the receiver has closed runs. */
    static final class ReceiverCloseAgainstEmit extends Pair {
        ReceiverCloseAgainstEmit() {
            signal.connect(receiver, ConnectionType.QUEUED, this::note);
            signal.connect(receiver, ConnectOptions.of(ConnectionType.QUEUED).singleShot(), this::note);
            signal.connect(receiver, ConnectOptions.of(ConnectionType.QUEUED).conflated(), this::note);
        }

        @Override
        void first() {
            signal.emit("call");
        }

        @Override
        void second() {
            receiver.close();
            pump.drain();
        }

        @Override
        void verify() {
            pump.drain();
            expect("");
            check(signal.connectionCount() == 0, "still connected");
        }
    }

    /** Rule 8: no connection outlives either end. */
    static final class CloseAgainstConnect extends Pair {
        private final MutableSignal<String> ownerless = new MutableSignal<>();
        private Connection from;
        private Connection to;

        @Override
        void first() {
            from = signal.connect(this::note);
            to = ownerless.connect(receiver, ConnectionType.DIRECT, this::note);
        }

        @Override
        void second() {
            sender.close();
            receiver.close();
        }

        @Override
        void verify() {
            check(!from.isConnected() && !to.isConnected(), "still connected");
            check(signal.connectionCount() + ownerless.connectionCount() == 0, "still counted");
        }
    }

    /** Rule 12: the emitter goes on, though the loop never runs. */
    static final class ReceiverCloseAgainstBlockingEmit extends Pair {
        ReceiverCloseAgainstBlockingEmit() {
            signal.connect(receiver, ConnectionType.BLOCKING_QUEUED, this::note);
            signal.connect(value -> note("next"));
        }

        @Override
        void first() {
            signal.emit("call");
        }

        @Override
        void second() {
            receiver.close();
        }

        @Override
        void verify() {
            pump.drain();
            expect("next");
        }
    }
}

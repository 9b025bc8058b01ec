package dev.signals.proof;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.Signal;
import dev.signals.SignalObject;

/** A view's connection to its source, which comes and goes with the view's own connections. */
final class ViewRaces {
    private ViewRaces() {}

    abstract static class Viewing extends Race {
        final SignalObject sender = new SignalObject();
        final MutableSignal<String> source = new MutableSignal<>(sender);
        final Signal<String> view = source.map(value -> value);

        /** Connects a slot that notes only its own value, and emits that. */
        final Connection connectAndEmit(String own) {
            Connection connection = view.connect(value -> {
                if (value.equals(own)) {
                    note(value);
                }
            });
            source.emit(own);
            return connection;
        }
    }

    /** The view's old connection to its source ends while a new one begins. The value must pass through just one. */
    static final class LastDisconnectAgainstViewConnect extends Viewing {
        private final Connection old = view.connect(value -> {});

        @Override
        void first() {
            old.disconnect();
        }

        @Override
        void second() {
            connectAndEmit("a");
        }

        @Override
        void verify() {
            expect("a");
            check(source.connectionCount() == 1, "the view has one connection to its source");
        }
    }

    /** Neither connect may return before the source is connected, and the last disconnect lets go of it. */
    static final class TwoFirstViewConnects extends Viewing {
        @Override
        void first() {
            connectAndEmit("a").disconnect();
        }

        @Override
        void second() {
            connectAndEmit("b").disconnect();
        }

        @Override
        void verify() {
            expect("a b|b a");
            check(source.connectionCount() == 0, "the view has let go of its source");
        }
    }

    static final class SourceCloseAgainstViewConnect extends Viewing {
        private volatile Connection connection;

        @Override
        void first() {
            sender.close();
        }

        @Override
        void second() {
            connection = connectAndEmit("a");
        }

        @Override
        void verify() {
            expect("a?");
            check(!connection.isConnected() && source.connectionCount() == 0, "the close has ended both connections");
        }
    }
}

package dev.signals.proof;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;

/** Rule 10: {@code moveTo} while another thread emits. */
final class MoveRaces {
    private static final ConnectOptions QUEUED = ConnectOptions.of(ConnectionType.QUEUED);

    private MoveRaces() {}

    /** The move is the old loop's first task, with one call queued behind it. The slot belongs to a child. */
    abstract static class Moving extends Race {
        final Pump from = new Pump();
        final Pump to = new Pump();
        final SignalObject root = new SignalObject(from.loop);
        final SignalObject child = new SignalObject(root);
        final MutableSignal<String> signal = new MutableSignal<>();

        Moving(ConnectOptions options) {
            signal.connect(child, options, this::received);
            root.invokeLater(() -> root.moveTo(to.loop));
            signal.emit("1");
        }

        void received(String value) {
            note(to.loop.isCurrent() ? value : value + "-on-the-old-loop");
        }

        @Override
        void first() {
            from.drain();
            to.drain();
        }

        @Override
        void second() {
            signal.emit("2");
            signal.emit("3");
        }

        @Override
        void verify() {
            while (to.drain() || from.drain()) {}
            expect("1 2 3");
            // On a toolkit's loop, an entry with no wake-up would make every later call one turn late.
            check(from.loop.pendingCount() == 0, "the old loop was not woken for an entry");
        }
    }

    static final class MoveAgainstEmit extends Moving {
        MoveAgainstEmit() {
            super(QUEUED);
        }
    }

    static final class MoveAgainstBoundedEmit extends Moving {
        MoveAgainstBoundedEmit() {
            super(QUEUED.bounded(8, Overflow.FAIL));
        }
    }

    /** The new loop runs during the move, and its first call moves the tree back. */
    static final class MoveThereAndBackAgainstEmit extends Moving {
        MoveThereAndBackAgainstEmit() {
            super(QUEUED);
        }

        @Override
        void received(String value) {
            boolean first = value.equals("1");
            note((first ? to : from).loop.isCurrent() ? value : value + "-on-the-old-loop");
            if (first) {
                root.moveTo(from.loop);
            }
        }

        @Override
        void third() {
            to.drain();
        }
    }
}

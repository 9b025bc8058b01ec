package dev.signals.proof;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.spi.Engine;
import dev.signals.spi.Inbox;
import dev.signals.spi.Pending;
import java.util.List;

/** The wake-up of a consumer that pulls its calls, as flows, publishers and suspending slots do. */
final class InboxRaces {
    private static final ConnectOptions QUEUED = ConnectOptions.of(ConnectionType.QUEUED);

    private InboxRaces() {}

    /** The consumer goes on only in its callback, so after a lost wake-up it never sees the rest. */
    abstract static class Pulling extends Race implements Inbox.Reader {
        final SignalObject sender = new SignalObject();
        final MutableSignal<String> signal = new MutableSignal<>(sender);
        final Inbox<String> inbox;

        Pulling(ConnectOptions options) {
            inbox = Engine.instance().subscribe(signal, options, "a consumer", this);
        }

        @Override
        void first() {
            consume();
        }

        private void consume() {
            do {
                for (Object value = inbox.poll(); value != Inbox.EMPTY; value = inbox.poll()) {
                    note((String) value);
                }
                if (inbox.isEnded()) {
                    note("end");
                    return;
                }
            } while (!inbox.whenReady(this::consume));
        }
    }

    abstract static class TwoEmits extends Pulling {
        TwoEmits(ConnectOptions options) {
            super(options);
        }

        @Override
        void second() {
            signal.emit("1");
            signal.emit("2");
        }

        @Override
        void verify() {
            expect("1 2");
        }
    }

    static final class EmitAgainstInboxSleep extends TwoEmits {
        EmitAgainstInboxSleep() {
            super(QUEUED);
        }
    }

    static final class BoundedEmitAgainstInboxSleep extends TwoEmits {
        BoundedEmitAgainstInboxSleep() {
            super(QUEUED.bounded(2, Overflow.FAIL));
        }
    }

    /** A coroutine sleeps with the same callback each time. It either goes on or is woken, since both would run it twice. */
    static final class SecondSleepAgainstFirst extends Pulling implements Runnable {
        SecondSleepAgainstFirst() {
            super(QUEUED);
            signal.emit("1");
        }

        @Override
        void first() {
            if (!inbox.whenReady(this)) {
                note("awake");
            }
        }

        @Override
        void second() {
            signal.emit("2");
        }

        @Override
        public void run() {
            note("woken");
            inbox.poll();
            inbox.poll();
            check(inbox.whenReady(this), "the inbox is empty");
        }

        @Override
        void verify() {
            expect("awake|woken");
        }
    }

    static final class SenderCloseAgainstInboxSleep extends Pulling {
        SenderCloseAgainstInboxSleep() {
            super(QUEUED);
        }

        @Override
        void second() {
            signal.emit("1");
            sender.close();
        }

        @Override
        void verify() {
            expect("1 end");
        }
    }

    /** Whether or not the value is taken, the emitter goes on and the consumer sees the end. */
    static final class InboxCloseAgainstBlockingEmit extends Pulling {
        private volatile boolean emitEnded;

        InboxCloseAgainstBlockingEmit() {
            super(ConnectOptions.of(ConnectionType.BLOCKING_QUEUED));
        }

        @Override
        void second() {
            Pending<Void> emit = Engine.instance().emit(signal, "1");
            if (emit.advance(false) || !emit.whenReady(() -> emitEnded = true, List.of())) {
                emitEnded = true;
            }
        }

        @Override
        void third() {
            inbox.close();
        }

        @Override
        void verify() {
            expect("(1 )?end");
            check(emitEnded, "the emitter went on");
        }
    }
}

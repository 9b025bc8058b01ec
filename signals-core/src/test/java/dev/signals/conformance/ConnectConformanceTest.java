package dev.signals.conformance;

import static dev.signals.ConnectionType.QUEUED;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.Slot2;
import org.junit.jupiter.api.Test;

/** Connecting, disconnecting and emitting on one thread. */
class ConnectConformanceTest extends QtScenario {
    @Test
    void order_of_slots() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        Node c = new Node("c");
        s.sig.connect(c, c::slot);
        s.sig.connect(a, a::slot);
        s.sig.connect(b, b::slot);
        s.sig.emit(1);
        s.sig.disconnect(a, a::slot);
        s.sig.connect(a, a::slot);
        s.sig.emit(2);
        sameAsQt("c(1)@main a(1)@main b(1)@main c(2)@main b(2)@main a(2)@main");
    }

    @Test
    void duplicates() {
        Node s = new Node("s");
        Node a = new Node("a");
        Connection first = s.sig.connect(a, a::slot);
        s.sig.connect(a, a::slot);
        s.sig.connect(a, a::slot);
        s.sig.emit(1);
        log("handle", first.disconnect());
        s.sig.emit(2);
        log("pair", s.sig.disconnect(a, a::slot));
        s.sig.emit(3);
        sameAsQt("a(1)@main a(1)@main a(1)@main handle=true a(2)@main a(2)@main pair=true");
    }

    @Test
    void unique() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        log("plain", s.sig.connect(a, a::slot).isConnected());
        log("unique", s.sig.connect(a, UNIQUE, a::slot).isConnected());
        ConnectOptions uniqueQueued = ConnectOptions.of(QUEUED).unique();
        log("uniqueQueued", s.sig.connect(a, uniqueQueued, a::slot).isConnected());
        log("otherSlot", s.sig.connect(a, UNIQUE, a::other).isConnected());
        log("otherReceiver", s.sig.connect(b, UNIQUE, b::slot).isConnected());
        log("plainAfterUnique", s.sig.connect(b, b::slot).isConnected());
        s.sig.emit(1);
        drain();
        sameAsQt("plain=true unique=false uniqueQueued=false otherSlot=true otherReceiver=true"
                + " plainAfterUnique=true a(1)@main a.other(1)@main b(1)@main b(1)@main");
    }

    @Test
    void unique_lambda() {
        Node s = new Node("s");
        Node a = new Node("a");
        Slot<Integer> f = v -> logHere("f(" + v + ")");
        log("first", s.sig.connect(a, UNIQUE, f).isConnected());
        log("second", s.sig.connect(a, UNIQUE, f).isConnected());
        s.sig.emit(1);
        differs(
                "warn:unique-needs-member first=false warn:unique-needs-member second=false",
                "first=true second=false f(1)@main");
    }

    @Test
    void handle_validity() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        Node c = new Node("c");
        Connection toA = s.sig.connect(a, a::slot);
        Connection toB = s.sig.connect(b, b::slot);
        Connection toC = s.sig.connect(c, c::slot);
        log("live", toA.isConnected());
        log("first", toA.disconnect());
        log("second", toA.disconnect());
        log("afterDisconnect", toA.isConnected());
        b.close();
        log("afterReceiverDeleted", toB.isConnected());
        s.close();
        log("afterSenderDeleted", toC.isConnected());
        log("late", toC.disconnect());
        sameAsQt("live=true first=true second=false afterDisconnect=false afterReceiverDeleted=false"
                + " afterSenderDeleted=false late=false");
    }

    @Test
    void connect_during_emit() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        Node c = new Node("c");
        s.sig.connect(a, a::slot);
        s.sig.connect(b, b::slot);
        a.hook = v -> {
            if (v == 1) {
                s.sig.connect(c, c::slot);
            }
        };
        s.sig.emit(1);
        s.sig.emit(2);
        sameAsQt("a(1)@main b(1)@main a(2)@main b(2)@main c(2)@main");
    }

    @Test
    void disconnect_self_during_emit() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        s.sig.connect(a, a::slot);
        s.sig.connect(b, b::slot);
        a.hook = v -> s.sig.disconnect(a, a::slot);
        s.sig.emit(1);
        s.sig.emit(2);
        sameAsQt("a(1)@main b(1)@main b(2)@main");
    }

    @Test
    void disconnect_earlier_during_emit() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        Node c = new Node("c");
        s.sig.connect(a, a::slot);
        s.sig.connect(b, b::slot);
        s.sig.connect(c, c::slot);
        b.hook = v -> s.sig.disconnect(a, a::slot);
        s.sig.emit(1);
        s.sig.emit(2);
        sameAsQt("a(1)@main b(1)@main c(1)@main b(2)@main c(2)@main");
    }

    @Test
    void disconnect_all_during_emit() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        s.sig.connect(a, a::slot);
        s.sig.connect(b, b::slot);
        a.hook = v -> log("all", s.disconnectAll());
        s.sig.emit(1);
        s.sig.emit(2);
        log("again", s.disconnectAll());
        sameAsQt("a(1)@main all=true again=false");
    }

    @Test
    void slot_throws() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        s.sig.connect(a, a::slot);
        s.sig.connect(b, b::slot);
        a.hook = v -> {
            if (v == 1) {
                throw new ArithmeticException();
            }
        };
        attempt(() -> s.sig.emit(1));
        s.sig.emit(2);
        differs(
                "a(1)@main caught a(2)@main b(2)@main",
                "a(1)@main b(1)@main threw:ArithmeticException a(2)@main b(2)@main");
    }

    @Test
    void chain_direct() {
        Node s = new Node("s");
        Node m = new Node("m");
        Node a = new Node("a");
        Node b = new Node("b");
        Node c = new Node("c");
        s.sig.connect(a, a::slot);
        s.sig.forwardTo(m.sig);
        s.sig.connect(c, c::slot);
        m.sig.connect(b, b::slot);
        b.logSenders();
        s.sig.emit(1);
        m.blockSignals(true);
        s.sig.emit(2);
        m.blockSignals(false);
        m.close();
        s.sig.emit(3);
        sameAsQt("a(1)@main b(1)@main sender=m c(1)@main a(2)@main c(2)@main a(3)@main c(3)@main");
    }

    @Test
    void fewer_args() {
        Node s = new Node("s");
        Node a = new Node("a");
        s.pair.connect(a, a::both);
        s.pair.connect(a, Slot2.takingFirst(a::slot));
        s.pair.connect(a, Slot2.takingNone(a::none));
        s.pair.connect(a, QUEUED, Slot2.takingFirst(a::slot));
        s.pair.emit(1, "x");
        log("emitted");
        drain();
        sameAsQt("a.both(1,x)@main a(1)@main a.none()@main emitted a(1)@main");
    }

    @Test
    void return_value() {
        Node s = new Node("s");
        Node a = new Node("a");
        log("ret", s.ask.askLast(1));
        s.ask.connect(a, a::x10);
        s.ask.connect(a, a::x100);
        log("ret", s.ask.askLast(2));
        s.ask.connect(a, v -> {
            a.other(v);
            return null;
        });
        log("ret", s.ask.askLast(3));
        attempt(() -> s.ask.connect(a, QUEUED, a::x10));
        log("ret", s.ask.askLast(4));
        s.blockSignals(true);
        log("ret", s.ask.askLast(5));
        drain();
        differs(
                "ret=0 a.x10(2)@main a.x100(2)@main ret=200 a.x10(3)@main a.x100(3)@main a.other(3)@main ret=300"
                        + " a.x10(4)@main a.x100(4)@main a.other(4)@main ret=400 ret=0 a.x10(4)@main",
                "ret=null a.x10(2)@main a.x100(2)@main ret=200 a.x10(3)@main a.x100(3)@main a.other(3)@main"
                        + " ret=null threw:IllegalArgumentException a.x10(4)@main a.x100(4)@main a.other(4)@main ret=null"
                        + " ret=null");
    }

    @Test
    void single_shot_direct() {
        Node s = new Node("s");
        Node a = new Node("a");
        Connection once = s.sig.connect(a, ONCE, a::slot);
        a.hook = v -> {
            log("valid", once.isConnected());
            log("sender", a.sender());
        };
        s.blockSignals(true);
        s.sig.emit(1);
        s.blockSignals(false);
        s.sig.emit(2);
        s.sig.emit(3);
        sameAsQt("a(2)@main valid=false sender=null");
    }

    @Test
    void block_return_value() {
        Node s = new Node("s");
        Node a = new Node("a");
        s.sig.connect(a, a::slot);
        log("prev", s.blockSignals(true));
        log("prev", s.blockSignals(true));
        s.sig.emit(1);
        log("prev", s.blockSignals(false));
        log("blocked", s.signalsBlocked());
        s.sig.emit(2);
        a.blockSignals(true);
        s.sig.emit(3);
        sameAsQt("prev=false prev=true prev=true blocked=false a(2)@main a(3)@main");
    }

    @Test
    void counter_cycle() {
        Counter a = new Counter("a");
        Counter b = new Counter("b");
        a.changed.connect(b, b::set);
        a.set(12);
        b.set(48);
        log("a", a.value);
        log("b", b.value);
        b.changed.connect(a, a::set);
        a.set(5);
        log("a", a.value);
        log("b", b.value);
        sameAsQt("a.set(12) b.set(12) b.set(48) a=12 b=48 a.set(5) b.set(5) a.set(5) a=5 b=5");
    }

    private final class Counter extends SignalObject {
        final MutableSignal<Integer> changed = new MutableSignal<>(this);
        int value;

        Counter(String name) {
            setObjectName(name);
        }

        void set(int next) {
            log(objectName() + ".set(" + next + ")");
            if (next != value) {
                value = next;
                changed.emit(next);
            }
        }
    }
}

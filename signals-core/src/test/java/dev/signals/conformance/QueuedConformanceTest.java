package dev.signals.conformance;

import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.MutableSignal;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Queued calls, and what becomes of those still pending. */
class QueuedConformanceTest extends QtScenario {
    @Test
    void chain_queued() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        Node m = new Node("m", w);
        s.sig.forwardTo(m.sig);
        m.sig.connect(a, DIRECT, a::slot);
        w.hold();
        s.sig.emit(1);
        log("emitted");
        m.sig.connect(b, b::slot);
        w.release();
        log("released");
        drain();
        sameAsQt("emitted a(1)@W released b(1)@main");
    }

    @Test
    void queued_same_thread() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        s.sig.connect(a, QUEUED, a::slot);
        s.sig.connect(b, b::slot);
        s.sig.emit(1);
        s.sig.emit(2);
        log("emitted");
        main.processEvents();
        sameAsQt("b(1)@main b(2)@main emitted a(1)@main a(2)@main");
    }

    @Test
    void queued_copies_args() {
        Node s = new Node("s");
        Node a = new Node("a");
        MutableSignal<List<Integer>> lists = new MutableSignal<>(s);
        ConnectOptions copying = ConnectOptions.of(QUEUED).<List<Integer>>copying(List::copyOf);
        lists.connect(a, QUEUED, list -> log("size", list.size()));
        lists.connect(a, copying, list -> log("copiedSize", list.size()));
        List<Integer> mutable = new ArrayList<>(List.of(1));
        lists.emit(mutable);
        mutable.add(2);
        drain();
        differs("size=1", "size=2 copiedSize=1");
    }

    @Test
    void auto_by_emitting_thread() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b", w);
        s.sig.connect(a, a::slot);
        s.sig.connect(b, b::slot);
        w.run(() -> {
            s.sig.emit(1);
            log("emitted");
        });
        drain();
        w.hold();
        s.sig.emit(2);
        log("emitted");
        w.release();
        sameAsQt("b(1)@W emitted a(1)@main a(2)@main emitted b(2)@W");
    }

    @Test
    void pending_disconnect_handle() {
        Node s = new Node("s");
        Node a = new Node("a");
        Connection method = s.sig.connect(a, QUEUED, a::slot);
        Connection lambda = s.sig.connect(a, QUEUED, v -> logHere("f(" + v + ")"));
        s.sig.emit(1);
        log("d1", method.disconnect());
        log("d2", lambda.disconnect());
        s.sig.emit(2);
        drain();
        differs("d1=true d2=true a(1)@main f(1)@main", "d1=true d2=true");
    }

    @Test
    void pending_disconnect_pair() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        s.sig.connect(a, QUEUED, a::slot);
        s.sig.connect(b, QUEUED, b::slot);
        s.sig.emit(1);
        log("pair", s.sig.disconnect(a, a::slot));
        log("all", s.disconnectAll());
        s.sig.emit(2);
        drain();
        differs("pair=true all=true a(1)@main b(1)@main", "pair=true all=true");
    }

    @Test
    void pending_disconnect_cross_thread() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a", w);
        Connection connection = s.sig.connect(a, a::slot);
        w.hold();
        s.sig.emit(1);
        log("d", connection.disconnect());
        s.sig.emit(2);
        w.release();
        differs("d=true a(1)@W", "d=true");
    }

    @Test
    void pending_sender_deleted() {
        Node s = new Node("s");
        Node a = new Node("a");
        a.logSenders();
        s.sig.connect(a, QUEUED, a::slot);
        s.sig.connect(a, QUEUED, v -> logHere("f(" + v + ")"));
        s.sig.emit(1);
        s.close();
        log("deleted");
        drain();
        sameAsQt("deleted a(1)@main sender=null f(1)@main");
    }

    @Test
    void fifo_across_connections() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node t = new Node("t");
        Node a = new Node("a", w);
        Node b = new Node("b", w);
        s.sig.connect(a, a::slot);
        s.sig2.connect(b, b::slot);
        t.sig.connect(b, b::slot);
        t.sig.connect(a, a::slot);
        w.hold();
        s.sig.emit(1);
        s.sig2.emit(2);
        t.sig.emit(3);
        a.invokeLater(() -> a.other(4));
        s.sig2.emit(5);
        s.sig.emit(6);
        w.release();
        sameAsQt("a(1)@W b(2)@W b(3)@W a(3)@W a.other(4)@W b(5)@W a(6)@W");
    }

    @Test
    void single_shot_queued_twice() {
        Node s = new Node("s");
        Node a = new Node("a");
        a.logSenders();
        Connection once = s.sig.connect(a, ConnectOptions.of(QUEUED).singleShot(), a::slot);
        s.sig.emit(1);
        log("valid", once.isConnected());
        s.sig.emit(2);
        log("d", once.disconnect());
        drain();
        s.sig.emit(3);
        drain();
        sameAsQt("valid=false d=false a(1)@main sender=null");
    }
}

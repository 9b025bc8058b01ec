package dev.signals.conformance;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;

import org.junit.jupiter.api.Test;

/** What {@code sender()} answers. */
class SenderConformanceTest extends QtScenario {
    @Test
    void sender_direct_and_outside() {
        Node s = new Node("s");
        Node a = new Node("a");
        a.logSenders();
        s.sig.connect(a, a::slot);
        log("outside", a.sender());
        s.sig.emit(1);
        log("outside", a.sender());
        a.slot(2);
        sameAsQt("outside=null a(1)@main sender=s outside=null a(2)@main sender=null");
    }

    @Test
    void sender_nested() {
        Node s = new Node("s");
        Node t = new Node("t");
        Node u = new Node("u");
        Node a = new Node("a");
        Node b = new Node("b");
        s.sig.connect(a, a::slot);
        t.sig.connect(a, a::slot);
        u.sig.connect(b, b::slot);
        a.hook = v -> {
            log("sender", a.sender());
            if (v == 1) {
                t.sig.emit(2);
                log("restored", a.sender());
                a.slot(3);
                u.sig.emit(4);
            }
        };
        b.hook = v -> {
            log("sender", b.sender());
            log("senderOfA", a.sender());
        };
        s.sig.emit(1);
        sameAsQt("a(1)@main sender=s a(2)@main sender=t restored=s a(3)@main sender=s b(4)@main sender=u"
                + " senderOfA=s");
    }

    @Test
    void sender_cross_thread() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a", w);
        a.logSenders();
        s.sig.connect(a, QUEUED, a::slot);
        s.sig2.connect(a, DIRECT, a::slot);
        s.ask.connect(a, BLOCKING_QUEUED, v -> {
            a.slot(v);
            return null;
        });
        s.sig.emit(1);
        w.sync();
        s.sig2.emit(2);
        s.ask.askAll(3);
        sameAsQt("a(1)@W sender=s a(2)@main sender=null a(3)@W sender=s");
    }

    @Test
    void sender_deleted_in_slot() {
        Node s = new Node("s");
        Node a = new Node("a");
        s.sig.connect(a, a::slot);
        a.hook = v -> {
            log("before", a.sender());
            s.close();
            log("after", a.sender());
        };
        s.sig.emit(1);
        sameAsQt("a(1)@main before=s after=null");
    }

    @Test
    void sender_after_disconnect() {
        Node s = new Node("s");
        Node a = new Node("a");
        a.logSenders();
        s.sig.connect(a, QUEUED, a::slot);
        s.sig.emit(1);
        drain();
        s.sig.emit(2);
        s.sig.disconnect(a, a::slot);
        drain();
        s.sig.connect(a, QUEUED, a::slot);
        s.sig2.connect(a, a::other);
        s.sig.emit(3);
        s.sig.disconnect(a, a::slot);
        drain();
        differs("a(1)@main sender=s a(2)@main sender=null a(3)@main sender=s", "a(1)@main sender=s");
    }

    @Test
    void sender_in_lambda() {
        Node s = new Node("s");
        Node ctx = new Node("ctx");
        Node x = new Node("x");
        s.sig.connect(ctx, v -> {
            log("ctx", ctx.sender());
            log("x", x.sender());
        });
        s.sig.connect(v -> {
            log("freeCtx", ctx.sender());
            log("freeS", s.sender());
        });
        s.sig.connect(ctx, QUEUED, v -> log("queued", ctx.sender()));
        s.sig.emit(1);
        drain();
        differs("ctx=s x=null freeCtx=null freeS=s queued=s", "ctx=s x=null freeCtx=null freeS=null queued=s");
    }
}

package dev.signals.conformance;

import static dev.signals.ConnectionType.QUEUED;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Which loop an object lives on. */
class MoveConformanceTest extends QtScenario {
    @Test
    void pending_receiver_moved() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a");
        Node k = new Node("k", a);
        s.sig.connect(a, QUEUED, a::slot);
        s.sig.connect(k, QUEUED, k::slot);
        w.hold();
        s.sig.emit(1);
        s.sig.emit(2);
        w.loop.execute(() -> log("taskOnW"));
        a.moveTo(w.loop);
        s.sig.emit(3);
        drain();
        log("drained");
        w.release();
        differs(
                "drained taskOnW a(1)@W a(2)@W k(1)@W k(2)@W a(3)@W k(3)@W",
                "drained taskOnW a(1)@W k(1)@W a(2)@W k(2)@W a(3)@W k(3)@W");
    }

    @Test
    void move_with_parent() {
        Worker w = startWorker();
        Node p = new Node("p");
        Node k = new Node("k", p);
        k.moveTo(main);
        log("same");
        attempt(() -> k.moveTo(w.loop));
        logLoop(k);
        log("parent", k.parent());
        differs("same warn:move-has-parent k=main parent=p", "same threw:IllegalStateException k=main parent=p");
    }

    @Test
    void move_from_wrong_thread() {
        Worker w = startWorker();
        Node a = new Node("a", w);
        a.moveTo(w.loop);
        log("same");
        attempt(() -> a.moveTo(main));
        logLoop(a);
        differs("same warn:move-wrong-thread a=W", "same threw:IllegalStateException a=W");
    }

    @Test
    void move_to_no_thread() {
        Worker w = startWorker();
        Node s = new Node("s");
        attempt(() -> s.moveTo(null));
        Node a = CompletableFuture.supplyAsync(() -> new Node("a")).join();
        s.sig.connect(a, a::slot);
        logLoop(a);
        s.sig.emit(1);
        drain();
        log("drained");
        w.run(() -> a.moveTo(w.loop));
        w.sync();
        logLoop(a);
        differs("a=null drained a(1)@W a=W", "threw:NullPointerException a=null a(1)@main drained a=W");
    }

    @Test
    void parent_in_other_thread() {
        Worker w = startWorker();
        Node p = new Node("p", w);
        Node k = new Node("k", p);
        log("kParent", k.parent());
        logLoop(k);
        Node old = new Node("old");
        Node j = new Node("j", old);
        attempt(() -> j.setParent(p));
        log("jParent", j.parent());
        log("oldChildren", old.children().size());
        differs(
                "warn:parent-other-thread kParent=null k=main warn:parent-other-thread jParent=null oldChildren=0",
                "kParent=p k=W threw:IllegalArgumentException jParent=old oldChildren=1");
    }

    @Test
    void thread_object_affinity() {
        Worker w = startWorker();
        Node s = new Node("s");
        logLoop(w.thread);
        s.sig.connect(w.thread, v -> logHere("f(" + v + ")"));
        w.run(() -> {
            s.sig.emit(1);
            log("emitted");
        });
        drain();
        sameAsQt("W=main emitted f(1)@main");
    }
}

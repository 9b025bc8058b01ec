package dev.signals.conformance;

import static dev.signals.ConnectionType.QUEUED;

import dev.signals.SignalObject;
import dev.signals.loop.LocalLoop;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Closing, which stands for Qt's {@code delete} and {@code deleteLater}. */
class CloseConformanceTest extends QtScenario {
    @Test
    void destroyed_order() {
        Node p = new Node("p");
        Node k1 = new Node("k1", p);
        Node k2 = new Node("k2", p);
        Node g1 = new Node("g1", k1);
        Node g2 = new Node("g2", k2);
        watch(p, k1, k2, g1, g2);
        p.close();
        sameAsQt("destroyed:p@main destroyed:k1@main destroyed:g1@main destroyed:k2@main destroyed:g2@main");
    }

    @Test
    void destroyed_state() {
        Node p = new Node("p");
        Node k = new Node("k", p);
        p.destroyed().connect(gone -> {
            log("name", gone);
            log("class", gone.getClass().getSimpleName());
            log("children", gone.children().size());
            log("weakNull", p.isClosed());
        });
        k.destroyed().connect(gone -> log("kParent", k.parent()));
        p.close();
        differs(
                "name=p class=QObject children=1 weakNull=true kParent=p",
                "name=p class=Node children=1 weakNull=true kParent=p");
    }

    @Test
    void ownership_changes() {
        Node p = new Node("p");
        Node q = new Node("q");
        Node k1 = new Node("k1", p);
        Node k2 = new Node("k2", p);
        Node k3 = new Node("k3", p);
        Node k4 = new Node("k4", p);
        Node k5 = new Node("k5", p);
        watch(k1, k2, k3, k4, k5);
        k1.close();
        k2.setParent(q);
        k3.setParent(null);
        k3.setParent(p);
        k4.setParent(p);
        log("children", p.children().stream().map(SignalObject::objectName).collect(Collectors.joining(",")));
        k4.destroyed().connect(gone -> k3.close());
        p.close();
        log("pDeleted");
        q.close();
        sameAsQt("destroyed:k1@main children=k4,k5,k3 destroyed:k4@main destroyed:k3@main destroyed:k5@main"
                + " pDeleted destroyed:k2@main");
    }

    @Test
    void delete_later_pump() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        watch(a, b);
        s.sig.connect(a, QUEUED, a::slot);
        a.closeLater();
        s.sig.emit(1);
        main.processEvents();
        main.processEvents();
        log("pumped");
        drain();
        main.execute(() -> {
            b.closeLater();
            main.processEvents();
            main.processEvents();
            log("taskEnd");
        });
        drain();
        differs(
                "a(1)@main pumped destroyed:a@main taskEnd destroyed:b@main",
                "destroyed:a@main pumped destroyed:b@main taskEnd");
    }

    @Test
    void delete_later_nested_loop() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        LocalLoop outer = new LocalLoop();
        watch(a, b);
        s.sig.connect(a, QUEUED, a::slot);
        main.execute(() -> {
            a.closeLater();
            s.sig.emit(1);
            main.execute(b::closeLater);
            log("innerStart");
            drain();
            log("innerEnd");
            main.execute(() -> {
                log("next");
                outer.quit();
            });
        });
        outer.exec();
        log("outerEnd");
        differs(
                "innerStart a(1)@main destroyed:b@main innerEnd destroyed:a@main next outerEnd",
                "innerStart destroyed:a@main destroyed:b@main innerEnd next outerEnd");
    }

    @Test
    void delete_later_cross_thread() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a", w);
        watch(a);
        s.sig.connect(a, a::slot);
        w.hold();
        s.sig.emit(1);
        a.closeLater();
        s.sig.emit(2);
        log("scheduled");
        w.release();
        sameAsQt("scheduled a(1)@W destroyed:a@W");
    }

    @Test
    void delete_later_thread_finish() {
        Worker w = startWorker();
        Node a = new Node("a", w);
        Node b = new Node("b", w);
        Node c = new Node("c", w);
        watch(a, b, c);
        w.thread.finished().connect(b, b::closeLater);
        w.thread.finished().connect(() -> logHere("finished"));
        w.loop.execute(() -> {
            w.thread.quit();
            a.closeLater();
        });
        w.thread.join();
        log("joined");
        drain();
        log("end");
        sameAsQt("finished@W destroyed:a@W destroyed:b@W joined end");
    }

    @Test
    void delete_later_after_thread_finished() {
        Worker w = startWorker();
        Node a = new Node("a", w);
        watch(a);
        w.stop();
        a.closeLater();
        drain();
        log("drained");
        logLoop(a);
        w.thread.start();
        w.sync();
        log("end");
        sameAsQt("drained a=W destroyed:a@W end");
    }
}

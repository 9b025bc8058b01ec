package dev.signals.conformance;

import static dev.signals.ConnectionType.QUEUED;

import dev.signals.LoopThread;
import dev.signals.loop.LocalLoop;
import org.junit.jupiter.api.Test;

/** Starting, nesting and ending loops and threads. */
class LoopConformanceTest extends QtScenario {
    @Test
    void quit_with_pending() {
        Node s = new Node("s");
        Node a = new Node("a");
        s.sig.connect(a, QUEUED, a::slot);
        a.hook = v -> {
            if (v == 1) {
                main.exit(7);
                s.sig.emit(3);
            }
        };
        s.sig.emit(1);
        s.sig.emit(2);
        log("exec", main.exec());
        drain();
        sameAsQt("a(1)@main a(2)@main exec=7 a(3)@main");
    }

    @Test
    void thread_quit_with_pending() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a", w);
        s.sig.connect(a, a::slot);
        w.hold();
        s.sig.emit(1);
        w.thread.quit();
        s.sig.emit(2);
        w.letGo();
        w.thread.join();
        log("joined");
        s.sig.emit(3);
        drain();
        log("restarting");
        w.thread.start();
        w.sync();
        differs("joined restarting a(1)@W a(2)@W a(3)@W", "a(1)@W joined restarting a(2)@W a(3)@W");
    }

    @Test
    void quit_before_exec() {
        main.exit(1);
        main.execute(() -> {
            log("task");
            main.exit(2);
        });
        log("exec", main.exec());

        Worker w = new Worker("W");
        w.thread.quit();
        w.thread.start();
        w.run(() -> logHere("alive"));

        Worker x = new Worker("X");
        x.thread.started().connect(x.thread::quit);
        x.loop.execute(() -> log("taskOnX"));
        x.thread.start();
        x.thread.join();
        log("joined", !x.thread.isRunning());
        differs("task exec=2 alive@W joined=true", "task exec=2 alive@W taskOnX joined=true");
    }

    @Test
    void app_quit() {
        Node a = new Node("a");
        Node b = new Node("b");
        watch(a, b);
        main.execute(() -> {
            main.exit(3);
            a.closeLater();
            main.execute(() -> log("late"));
            log("taskEnd");
        });
        main.execute(() -> log("second"));
        log("exec", main.exec());
        log("aboutToQuit");
        b.closeLater();
        main.close();
        differs(
                "taskEnd second aboutToQuit destroyed:a@main destroyed:b@main exec=3 late",
                "taskEnd second exec=3 aboutToQuit destroyed:a@main late destroyed:b@main");
    }

    @Test
    void posted_before_start() {
        Worker w = new Worker("W");
        Node s = new Node("s");
        Node a = new Node("a", w);
        s.sig.connect(a, a::slot);
        w.thread.started().connect(a, a::none);
        s.sig.emit(1);
        s.sig.emit(2);
        drain();
        log("starting");
        w.thread.start();
        w.sync();
        sameAsQt("starting a.none()@W a(1)@W a(2)@W");
    }

    @Test
    void thread_started_finished() {
        Worker w = new Worker("W");
        LoopThread thread = w.thread;
        Node m = new Node("m");
        Node a = new Node("a", w);
        thread.started().connect(() -> {
            logHere("started");
            log("running", thread.isRunning());
        });
        thread.started().connect(m, () -> logHere("startedM"));
        thread.finished().connect(() -> {
            logHere("finished");
            log("running", thread.isRunning());
            log("isFinished", !thread.isRunning());
        });
        thread.finished().connect(m, () -> logHere("finishedM"));
        thread.finished().connect(a, QUEUED, () -> logHere("finishedQueuedA"));
        thread.start();
        w.run(() -> logHere("task"));
        w.stop();
        log("joined");
        drain();
        sameAsQt("started@W running=true task@W finished@W running=false isFinished=true joined startedM@main"
                + " finishedM@main");
    }

    @Test
    void nested_loops() {
        LocalLoop outer = new LocalLoop();
        LocalLoop inner = new LocalLoop();
        main.execute(() -> {
            log("t1");
            log("inner", inner.exec());
        });
        main.execute(() -> {
            log("t2");
            outer.exit(1);
            main.execute(() -> {
                log("t4");
                inner.exit(2);
            });
        });
        main.execute(() -> {
            log("t3");
            attempt(() -> log("reenter", outer.exec()));
        });
        log("outer", outer.exec());
        differs(
                "t1 t2 t3 warn:already-running reenter=-1 t4 inner=2 outer=1",
                "t1 t2 t3 threw:IllegalStateException t4 inner=2 outer=1");
    }

    @Test
    void thread_quit_nested_loop() {
        Worker w = startWorker();
        w.run(() -> {
            LocalLoop inner = new LocalLoop();
            w.loop.execute(() -> w.thread.exit(5));
            log("inner", inner.exec());
            log("next", new LocalLoop().exec());
        });
        w.thread.join();
        log("joined", !w.thread.isRunning());
        sameAsQt("inner=5 next=-1 joined=true");
    }

    @Test
    void pump_posted_while_processing() {
        Node s = new Node("s");
        Node a = new Node("a");
        s.sig.connect(a, QUEUED, a::slot);
        a.hook = v -> {
            if (v < 3) {
                s.sig.emit(v + 1);
            }
        };
        s.sig.emit(1);
        s.sig.emit(10);
        for (int i = 0; i < 3; i++) {
            main.processEvents();
            log("pumped");
        }
        sameAsQt("a(1)@main a(10)@main pumped a(2)@main pumped a(3)@main pumped");
    }
}

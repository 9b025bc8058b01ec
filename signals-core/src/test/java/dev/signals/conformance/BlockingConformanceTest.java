package dev.signals.conformance;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;

import dev.signals.Connection;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Blocking-queued calls, three of which hang Qt. */
class BlockingConformanceTest extends QtScenario {
    @Test
    void blocking_result() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a", w);
        Node b = new Node("b");
        s.ask.connect(a, BLOCKING_QUEUED, a::x10);
        s.ask.connect(b, v -> {
            b.other(v);
            return null;
        });
        s.sig.connect(a, QUEUED, a::slot);
        s.sig.emit(1);
        log("ret", s.ask.askAll(2));
        differs("a(1)@W a.x10(2)@W b.other(2)@main ret=20", "a(1)@W a.x10(2)@W b.other(2)@main ret=[20, null]");
    }

    @Test
    void blocking_receiver_deleted() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a");
        s.ask.connect(a, BLOCKING_QUEUED, a::x10);
        w.loop.execute(() -> log("ret", s.ask.askLast(1)));
        awaitCallToMain();
        log("deleting");
        a.close();
        w.sync();
        drain();
        differs("deleting ret=0", "deleting ret=null");
    }

    @Test
    void blocking_disconnected() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a");
        Connection connection = s.ask.connect(a, BLOCKING_QUEUED, a::x10);
        CompletableFuture<Integer> answer = CompletableFuture.supplyAsync(() -> s.ask.askLast(1), w.loop);
        awaitCallToMain();
        log("d", connection.disconnect());
        drain();
        log("ret", answer.join());
        differs("d=true a.x10(1)@main ret=10", "d=true ret=null");
    }

    @Test
    void blocking_same_thread() {
        Node s = new Node("s");
        Node a = new Node("a");
        log("connected", s.sig.connect(a, BLOCKING_QUEUED, a::slot).isConnected());
        attempt(() -> s.sig.emit(1));
        log("returned");
        drain();
        differs("connected=true warn:deadlock HANG", "connected=true threw:DeadlockException returned");
    }

    @Test
    void blocking_finished_thread() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node a = new Node("a", w);
        s.sig.connect(a, BLOCKING_QUEUED, a::slot);
        w.stop();
        log("stopped");
        attempt(() -> s.sig.emit(1));
        log("returned");
        differs("stopped HANG", "stopped threw:DeliveryException returned");
    }

    @Test
    void blocking_cycle() {
        Worker w = startWorker();
        Node s = new Node("s");
        Node b = new Node("b");
        Node a = new Node("a", w);
        s.sig.connect(a, BLOCKING_QUEUED, a::slot);
        a.sig.connect(b, BLOCKING_QUEUED, b::slot);
        a.hook = v -> a.sig.emit(2);
        attempt(() -> s.sig.emit(1));
        log("returned");
        drain();
        differs("a(1)@W HANG", "a(1)@W threw:DeadlockException returned");
    }
}

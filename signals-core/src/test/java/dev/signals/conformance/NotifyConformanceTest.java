package dev.signals.conformance;

import dev.signals.Connection;
import org.junit.jupiter.api.Test;

/** What a sender learns of its connections. */
class NotifyConformanceTest extends QtScenario {
    @Test
    void notify_connect_disconnect() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        s.sig.whileConnected(() -> log("+sig"), () -> log("-sig"));
        s.sig2.whileConnected(() -> log("+sig2"), () -> log("-sig2"));
        s.sig.connect(a, a::slot);
        s.sig.connect(a, a::slot);
        Connection toB = s.sig.connect(b, b::slot);
        log("unique");
        s.sig.connect(a, UNIQUE, a::slot);
        log("handle");
        toB.disconnect();
        log("pair");
        s.sig.disconnect(a, a::slot);
        log("nothing");
        s.sig.disconnect(a, a::slot);
        s.sig.connect(a, a::slot);
        s.sig2.connect(a, a::slot);
        log("wildcard");
        s.disconnectAll();
        differs(
                "+sig +sig +sig unique handle -sig pair -sig nothing +sig +sig2 wildcard -invalid",
                "+sig unique handle pair -sig nothing +sig +sig2 wildcard -sig -sig2");
    }

    @Test
    void notify_implicit_disconnect() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        s.sig.whileConnected(() -> log("+sig"), () -> log("-sig"));
        s.sig.connect(a, a::slot);
        s.sig.connect(a, a::slot);
        log("deleteReceiver");
        a.close();
        s.sig.connect(b, ONCE, b::slot);
        s.sig.emit(1);
        s.sig.connect(b, b::slot);
        log("deleteSender");
        s.close();
        differs(
                "+sig +sig deleteReceiver -sig -sig +sig -sig b(1)@main +sig deleteSender",
                "+sig deleteReceiver -sig +sig -sig b(1)@main +sig deleteSender -sig");
    }

    @Test
    void notify_calls_receivers() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        Node c = new Node("c");
        s.sig.whileConnected(
                () -> log("+sig n", s.sig.connectionCount()), () -> log("-sig n", s.sig.connectionCount()));
        s.sig.connect(a, a::slot);
        Connection toB = s.sig.connect(b, b::slot);
        Connection toC = s.sig.connect(c, c::slot);
        log("pair");
        s.sig.disconnect(a, a::slot);
        log("handle");
        toB.disconnect();
        log("returned");
        // Qt hangs in the notice of a disconnect by handle, which here only the last one gives.
        toC.disconnect();
        differs("+sig n=1 +sig n=2 +sig n=3 pair -sig n=2 handle -sig HANG", "+sig n=1 pair handle returned -sig n=0");
    }

    @Test
    void receivers_count() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        Runnable report = () -> {
            log("n", s.sig.connectionCount());
            log("connected", s.sig.connectionCount() > 0);
        };
        report.run();
        s.sig.connect(a, a::slot);
        s.sig.connect(a, a::slot);
        s.sig.forwardTo(b.sig);
        Connection free = s.sig.connect(v -> {});
        report.run();
        s.blockSignals(true);
        report.run();
        a.close();
        report.run();
        b.close();
        free.disconnect();
        report.run();
        sameAsQt("n=0 connected=false n=4 connected=true n=4 connected=true n=2 connected=true n=0 connected=false");
    }
}

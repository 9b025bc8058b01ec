package dev.signals.benchmarks;

import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.Slot;
import io.reactivex.rxjava3.subjects.PublishSubject;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One connect and its disconnect, among other connections. */
public class Connect extends Timed {
    @Param({"1", "1000", "100000"})
    public int among;

    @Param({"signals", "signalsWithReceiver", "rxJava"})
    public String peer;

    private Runnable cycle;

    @Setup
    public void fill() {
        Sink sink = new Sink();
        Supplier<AutoCloseable> connect;
        MutableSignal<Message> signal = new MutableSignal<>();
        Slot<Message> slot = sink::add;
        if (peer.equals("rxJava")) {
            PublishSubject<Message> subject = PublishSubject.create();
            io.reactivex.rxjava3.functions.Consumer<Message> consumer = sink::add;
            connect = () -> subject.subscribe(consumer)::dispose;
            cycle = () -> subject.subscribe(consumer).dispose();
        } else if (peer.equals("signals")) {
            connect = () -> signal.connect(slot);
            cycle = () -> signal.connect(slot).disconnect();
        } else {
            SignalObject receiver = new SignalObject();
            connect = () -> signal.connect(receiver, slot);
            cycle = () -> signal.connect(receiver, slot).disconnect();
        }
        for (int i = 0; i < among; i++) {
            AutoCloseable unused = connect.get();
        }
    }

    @Benchmark
    @Work(value = "Connect and disconnect among {among}", section = Work.Section.BASIC)
    public void connectAndDisconnect() {
        cycle.run();
    }
}

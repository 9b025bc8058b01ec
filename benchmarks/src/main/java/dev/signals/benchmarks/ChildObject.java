package dev.signals.benchmarks;

import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.loop.EventLoop;
import io.reactivex.rxjava3.disposables.CompositeDisposable;
import io.reactivex.rxjava3.functions.Consumer;
import io.reactivex.rxjava3.subjects.PublishSubject;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The whole life of a listener, such as a row of a list, that listens to three long-lived sources. */
public class ChildObject extends Timed {
    @Param({"signals", "rxJava"})
    public String peer;

    private Runnable cycle;

    @Setup
    public void connect() {
        cycle = switch (peer) {
            case "signals" -> signals(new Sink());
            case "rxJava" -> rxJava(new Sink());
            default -> throw noSuchPeer(peer);
        };
    }

    @Benchmark
    @Work(value = "Make a child object, connect three signals, close it", section = Work.Section.APPLICATION)
    public void connectAndClose() {
        cycle.run();
    }

    private Runnable signals(Sink sink) {
        SignalObject parent = own(new SignalObject(own(EventLoop.forCurrentThread())));
        MutableSignal<Message> first = new MutableSignal<>(parent);
        MutableSignal<Message> second = new MutableSignal<>(parent);
        MutableSignal<Message> third = new MutableSignal<>(parent);
        List<Slot<Message>> slots = sink.slots();
        return () -> {
            SignalObject child = new SignalObject(parent);
            first.connect(child, slots.get(0));
            second.connect(child, slots.get(1));
            third.connect(child, slots.get(2));
            child.close();
        };
    }

    private static Runnable rxJava(Sink sink) {
        PublishSubject<Message> first = PublishSubject.create();
        PublishSubject<Message> second = PublishSubject.create();
        PublishSubject<Message> third = PublishSubject.create();
        List<Consumer<Message>> consumers = sink.rxConsumers();
        return () -> {
            CompositeDisposable child = new CompositeDisposable();
            child.add(first.subscribe(consumers.get(0)));
            child.add(second.subscribe(consumers.get(1)));
            child.add(third.subscribe(consumers.get(2)));
            child.dispose();
        };
    }
}

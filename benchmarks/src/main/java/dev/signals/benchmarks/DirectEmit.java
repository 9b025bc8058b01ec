package dev.signals.benchmarks;

import com.google.common.eventbus.AllowConcurrentEvents;
import com.google.common.eventbus.EventBus;
import com.google.common.eventbus.Subscribe;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import io.reactivex.rxjava3.subjects.PublishSubject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import reactor.core.publisher.Sinks;

/** One emit on the caller's thread. Four emitters take turns, so that even a single slot is of four classes. */
@OperationsPerInvocation(Message.KINDS)
// With eight slots a fork settles on a fast or a slow time, the bare array's too, so this takes one more fork.
@Fork(
        value = 3,
        jvmArgsAppend = {"-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC"})
public class DirectEmit extends Timed {
    @Param({"1", "8"})
    public int slots;

    @Param({"signals", "signalsAuto", "bareArray", "rxJava", "reactor", "sharedFlow", "guava", "greenrobot"})
    public String peer;

    private final Sink sink = new Sink();
    private final Message message = Message.of(0);
    private Consumer<Message>[] emitters;

    @Setup
    @SuppressWarnings("unchecked")
    public void connect() {
        emitters = (Consumer<Message>[]) new Consumer<?>[Message.KINDS];
        Arrays.setAll(emitters, this::emitter);
        CountDownLatch calls = new CountDownLatch(slots);
        emitters[0].accept(new Message(0, calls));
        if (calls.getCount() > 0) {
            throw new IllegalStateException(peer + " did not call its slots within the emit");
        }
    }

    @Benchmark
    @Work(value = "Direct emit, slots: {slots}", section = Work.Section.BASIC)
    public long emit() {
        for (Consumer<Message> emitter : emitters) {
            emitter.accept(message);
        }
        return sink.total;
    }

    private <S> List<S> pick(List<S> four, int first) {
        List<S> picked = new ArrayList<>();
        for (int i = 0; i < slots; i++) {
            picked.add(four.get((first + i) % four.size()));
        }
        return picked;
    }

    private Consumer<Message> emitter(int first) {
        List<Consumer<Message>> consumers = pick(sink.consumers(), first);
        switch (peer) {
            case "signals" -> {
                MutableSignal<Message> signal = new MutableSignal<>(own(new SignalObject()));
                pick(sink.slots(), first).forEach(signal::connect);
                return signal::emit;
            }
            case "signalsAuto" -> {
                SignalObject receiver = new SignalObject(own(EventLoop.forCurrentThread()));
                MutableSignal<Message> signal = new MutableSignal<>(own(new SignalObject()));
                pick(sink.slots(), first).forEach(slot -> signal.connect(receiver, slot));
                return signal::emit;
            }
            case "bareArray" -> {
                return new Listeners(consumers)::fire;
            }
            case "rxJava" -> {
                PublishSubject<Message> subject = PublishSubject.create();
                pick(sink.rxConsumers(), first).forEach(slot -> own(subject.subscribe(slot)::dispose));
                return subject::onNext;
            }
            case "reactor" -> {
                Sinks.Many<Message> many = Sinks.many().multicast().directBestEffort();
                consumers.forEach(slot -> own(many.asFlux().subscribe(slot)::dispose));
                return value -> many.tryEmitNext(value).orThrow();
            }
            case "sharedFlow" -> {
                return own(new Coroutines<Message>()).sharedFlowInPlace(consumers);
            }
            case "guava" -> {
                EventBus bus = new EventBus();
                consumers.forEach(slot -> bus.register(new Subscriber(slot)));
                return bus::post;
            }
            case "greenrobot" -> {
                org.greenrobot.eventbus.EventBus bus = org.greenrobot.eventbus.EventBus.builder()
                        .eventInheritance(false)
                        .build();
                consumers.forEach(slot -> bus.register(new Subscriber(slot)));
                return bus::post;
            }
            default -> throw noSuchPeer(peer);
        }
    }

    /** The lower bound: a copy-on-write array and nothing else. */
    private static final class Listeners {
        private volatile Consumer<Message>[] listeners;

        @SuppressWarnings("unchecked")
        Listeners(List<Consumer<Message>> consumers) {
            listeners = (Consumer<Message>[]) consumers.toArray(new Consumer<?>[0]);
        }

        void fire(Message message) {
            for (Consumer<Message> listener : listeners) {
                listener.accept(message);
            }
        }
    }

    /** A subscriber of either event bus. */
    public static final class Subscriber {
        private final Consumer<Message> slot;

        Subscriber(Consumer<Message> slot) {
            this.slot = slot;
        }

        @Subscribe
        @AllowConcurrentEvents
        @org.greenrobot.eventbus.Subscribe
        public void on(Message message) {
            slot.accept(message);
        }
    }
}

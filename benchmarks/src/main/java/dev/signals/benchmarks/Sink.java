package dev.signals.benchmarks;

import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.Slot;
import java.util.List;
import java.util.function.Consumer;

/**
 * Four ways to consume a message. Each method reference to one is a class of its own, so a peer that is given all four
 * cannot have one slot inlined into it.
 */
public final class Sink {
    // Keeps the total off the cache lines that a producer reads.
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private long p1, p2, p3, p4, p5, p6, p7;

    long total;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private long q1, q2, q3, q4, q5, q6, q7;

    void add(Message message) {
        total += message.take();
    }

    void subtract(Message message) {
        total -= message.take();
    }

    void flip(Message message) {
        total ^= message.take();
    }

    void merge(Message message) {
        total |= message.take();
    }

    List<Slot<Message>> slots() {
        return List.of(this::add, this::subtract, this::flip, this::merge);
    }

    List<Consumer<Message>> consumers() {
        return List.of(this::add, this::subtract, this::flip, this::merge);
    }

    List<io.reactivex.rxjava3.functions.Consumer<Message>> rxConsumers() {
        return List.of(this::add, this::subtract, this::flip, this::merge);
    }

    /** Passes each message to the consumer of its kind, for peers that have one stream. */
    Consumer<Message> byKind() {
        @SuppressWarnings("unchecked")
        Consumer<Message>[] consumers = (Consumer<Message>[]) consumers().toArray(new Consumer<?>[0]);
        return message -> consumers[message.kind].accept(message);
    }

    /** Four signals, one for each kind of message, connected to a slot each. */
    @SuppressWarnings("unchecked")
    MutableSignal<Message>[] signalsTo(SignalObject receiver, ConnectionType type) {
        MutableSignal<Message>[] signals = (MutableSignal<Message>[]) new MutableSignal<?>[Message.KINDS];
        for (int kind = 0; kind < signals.length; kind++) {
            signals[kind] = new MutableSignal<>();
            signals[kind].connect(receiver, type, slots().get(kind));
        }
        return signals;
    }
}

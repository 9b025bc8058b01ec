package dev.signals.interop.fuzz;

import dev.signals.MutableSignal;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;

/** An object that sends and receives, and notes when it closes. */
final class Node extends SignalObject {
    /** A signal or a view, and the nodes whose emits come through it. */
    record Feed(String name, Signal<Event> signal, List<Node> senders) {}

    final MutableSignal<Event> signal = new MutableSignal<>(this, "signal");
    final List<Feed> feeds;
    final Periods blocked;
    final Periods closing;
    final AtomicInteger destroyedCount = new AtomicInteger();

    /** For each racing thread, when the emit began whose queued call came last. */
    final AtomicLongArray latest = new AtomicLongArray(Program.RACERS);

    Node(Ledger ledger, Loop loop, Node neighbour) {
        super(loop);
        setObjectName("node " + ledger.now());
        blocked = new Periods(ledger);
        closing = new Periods(ledger);
        destroyed().connect(self -> destroyedCount.incrementAndGet());
        List<Node> self = List.of(this);
        Signal<Event> mapped = signal.map(event -> event);
        feeds = List.of(
                new Feed("signal", signal, self),
                new Feed("map", mapped, self),
                new Feed("filter of map", mapped.filter(event -> true), self),
                neighbour == null
                        ? new Feed("merge", Signal.merge(mapped), self)
                        : new Feed("merge", Signal.merge(mapped, neighbour.signal), List.of(this, neighbour)));
    }

    @Override
    public void close() {
        closing.begin();
        super.close();
    }
}

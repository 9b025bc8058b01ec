package dev.signals.benchmarks;

import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.loop.Loop;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.function.Supplier;
import org.openjdk.jol.info.GraphLayout;

/** The bytes that each thing keeps, by JOL. */
final class Footprint {
    private static final int MANY = 1000;

    private Footprint() {}

    static String table(int queued) {
        Slot<Message> slot = new Sink()::add;
        SignalObject receiver = new SignalObject();
        MutableSignal<Message> plain = new MutableSignal<>();
        MutableSignal<Message> received = new MutableSignal<>();
        Loop lane = Loop.serial(Runnable::run);
        return "| Thing | Bytes |\n| --- | ---: |\n"
                + row("Signal that nobody has connected to", each(MutableSignal::new))
                + row("Connection made by `connect(slot)`", each(() -> plain.connect(slot)))
                + row("Connection with a receiver", each(() -> received.connect(receiver, slot)))
                + row("Object on a loop", each(() -> new SignalObject(lane)))
                + row("Lane", each(() -> Loop.serial(Runnable::run)))
                + row(
                        String.format(Locale.ROOT, "What a lane keeps after draining %,d calls", queued),
                        keptAfterDraining(queued));
    }

    /** Measures the growth from a thousand things to two thousand, which leaves out what they share. */
    private static long each(Supplier<Object> make) {
        Object[] things = new Object[MANY * 2];
        for (int i = 0; i < MANY; i++) {
            things[i] = make.get();
        }
        long half = GraphLayout.parseInstance((Object) things).totalSize();
        for (int i = MANY; i < things.length; i++) {
            things[i] = make.get();
        }
        return (GraphLayout.parseInstance((Object) things).totalSize() - half) / MANY;
    }

    private static long keptAfterDraining(int calls) {
        Deque<Runnable> batches = new ArrayDeque<>();
        Loop lane = Loop.serial(batches::add);
        long before = GraphLayout.parseInstance(lane).totalSize();
        Runnable task = () -> {};
        for (int i = 0; i < calls; i++) {
            lane.execute(task);
        }
        while (!batches.isEmpty()) {
            batches.remove().run();
        }
        return GraphLayout.parseInstance(lane).totalSize() - before;
    }

    private static String row(String thing, long bytes) {
        return String.format(Locale.ROOT, "| %s | %,d |\n", thing, bytes);
    }
}

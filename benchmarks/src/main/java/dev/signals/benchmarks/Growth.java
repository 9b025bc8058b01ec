package dev.signals.benchmarks;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableProperty;
import dev.signals.MutableSignal;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.Slot;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Time and memory for each item at a usual size and at ten times that; equal figures mean linear growth. */
final class Growth {
    private static final int ROUNDS = 3;

    private Growth() {}

    /** Builds {@code size} items, and returns what takes them down again. */
    private interface Load {
        AutoCloseable build(int size);
    }

    /** Divides every size by {@code shrink}, for a quick check. */
    static String table(int shrink) throws Exception {
        return "| Load | Size | ns each | Bytes each | Size | ns each | Bytes each |\n| --- | ---: | ---: | ---: | ---: | ---: | ---: |\n"
                + row(
                        "Connections made, emitted to, and disconnected in random order",
                        1_000_000 / shrink,
                        Growth::connections)
                + row("Calls queued, then run", 10_000_000 / shrink, Growth::calls)
                + row("Timers started, then closed", 100_000 / shrink, Growth::timers)
                + row("Lanes on one pool, 100 calls each", 10_000 / shrink, Growth::lanes)
                + row("Computeds in a chain, observed, updated and disconnected", 1_000_000 / shrink, Growth::chain)
                + row(
                        "Computeds of one source, each observed, updated and disconnected",
                        1_000_000 / shrink,
                        Growth::fan);
    }

    private static String row(String name, int large, Load load) throws Exception {
        load.build(large).close();
        return "| " + name + " |" + measure(large / 10, load) + measure(large, load) + "\n";
    }

    private static String measure(int size, Load load) throws Exception {
        long best = Long.MAX_VALUE;
        long bytes = 0;
        for (int round = 0; round < (size > 100 ? ROUNDS : 1); round++) {
            long before = heapInUse();
            long start = System.nanoTime();
            AutoCloseable built = load.build(size);
            long building = System.nanoTime() - start;
            bytes = heapInUse() - before;
            start = System.nanoTime();
            built.close();
            best = Math.min(best, building + System.nanoTime() - start);
        }
        return String.format(Locale.ROOT, " %,d | %,d | %,d |", size, best / size, bytes / size);
    }

    private static long heapInUse() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getUsage().getUsed())
                .sum();
    }

    private static AutoCloseable connections(int size) {
        MutableSignal<Message> signal = new MutableSignal<>();
        Slot<Message> slot = new Sink()::add;
        List<Connection> connections = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            connections.add(signal.connect(slot));
        }
        return () -> {
            signal.emit(Message.of(0));
            Collections.shuffle(connections, new Random(1));
            connections.forEach(Connection::disconnect);
        };
    }

    private static AutoCloseable calls(int size) {
        EventLoop loop = EventLoop.forCurrentThread();
        MutableSignal<Message>[] signals = new Sink().signalsTo(new SignalObject(loop), ConnectionType.QUEUED);
        for (int i = 0; i < size; i++) {
            signals[i % Message.KINDS].emit(Message.of(i));
        }
        return loop;
    }

    private static AutoCloseable timers(int size) {
        SignalObject parent = new SignalObject(Loop.serial(Runnable::run));
        for (int i = 0; i < size; i++) {
            new SignalTimer(parent).start(Duration.ofHours(1));
        }
        return parent;
    }

    private static AutoCloseable chain(int size) {
        MutableProperty<Integer> source = new MutableProperty<>(0);
        Property<Integer> end = source;
        for (int i = 0; i < size; i++) {
            end = end.map(value -> value + 1);
            end.get(); // A first read of the whole chain would recurse.
        }
        Connection observer = end.observe(value -> {});
        return () -> {
            source.set(1);
            observer.disconnect();
        };
    }

    private static AutoCloseable fan(int size) {
        MutableProperty<Integer> source = new MutableProperty<>(0);
        List<Connection> observers = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            observers.add(source.map(value -> value + 1).observe(value -> {}));
        }
        return () -> {
            source.set(1);
            observers.forEach(Connection::disconnect);
        };
    }

    private static AutoCloseable lanes(int size) {
        ExecutorService pool = Executors.newFixedThreadPool(2);
        List<Loop> lanes = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            lanes.add(Loop.serial(pool));
        }
        return () -> {
            CountDownLatch done = new CountDownLatch(size * 100);
            for (int i = 0; i < 100; i++) {
                lanes.forEach(lane -> lane.execute(done::countDown));
            }
            done.await();
            pool.shutdown();
            // Its threads would otherwise keep these lanes alive into the next round's baseline.
            if (!pool.awaitTermination(1, TimeUnit.MINUTES)) {
                throw new IllegalStateException("The pool did not end");
            }
        };
    }
}

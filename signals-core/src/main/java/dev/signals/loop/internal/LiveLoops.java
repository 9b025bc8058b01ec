package dev.signals.loop.internal;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** Every loop of the process, held weakly, since a lane is never closed. */
public final class LiveLoops {
    private static final Set<Entry> ALL = ConcurrentHashMap.newKeySet();
    private static final ReferenceQueue<LoopCore> COLLECTED = new ReferenceQueue<>();
    private static final AtomicLong COUNT = new AtomicLong();

    private LiveLoops() {}

    /** Adds a loop that has been fully constructed, and returns it. */
    static <L extends LoopCore> L add(L loop) {
        forgetCollected();
        ALL.add(new Entry(loop));
        return loop;
    }

    /** The loops that can still run a call, oldest first. It asks executors, so the caller must hold no lock. */
    public static List<LoopCore> list() {
        forgetCollected();
        List<Entry> entries = new ArrayList<>(ALL);
        entries.sort(Comparator.comparingLong(entry -> entry.number));
        List<LoopCore> live = new ArrayList<>();
        for (Entry entry : entries) {
            LoopCore loop = entry.get();
            if (loop != null && !loop.hasEnded()) {
                live.add(loop);
            }
        }
        return live;
    }

    private static void forgetCollected() {
        for (Object gone = COLLECTED.poll(); gone != null; gone = COLLECTED.poll()) {
            ALL.remove((Entry) gone);
        }
    }

    private static final class Entry extends WeakReference<LoopCore> {
        final long number = COUNT.incrementAndGet();

        Entry(LoopCore loop) {
            super(loop, COLLECTED);
        }
    }
}

package dev.signals.engine.state;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * What all properties share: the version, the list of open views, and the lock that guards those and the edges. No user
 * code runs under the lock. It is a spin lock, because that takes one atomic operation where a monitor takes two.
 */
final class DependencyGraph {
    private static final AtomicIntegerFieldUpdater<DependencyGraph> LOCKED =
            AtomicIntegerFieldUpdater.newUpdater(DependencyGraph.class, "locked");
    private static final AtomicLongFieldUpdater<DependencyGraph> VERSION =
            AtomicLongFieldUpdater.newUpdater(DependencyGraph.class, "version");
    private static final ReadView[] NO_VIEWS = {};
    private static final DependencyGraph GRAPH = new DependencyGraph();

    /** The overtaken views. Every set reads this, so it is kept away from the fields that every commit writes. */
    private static volatile ReadView[] overtaken = NO_VIEWS;

    private volatile int locked;
    private volatile long version;

    /** The views that no commit has overtaken. */
    private @Nullable ReadView current;

    private DependencyGraph() {}

    static void lock() {
        if (!LOCKED.compareAndSet(GRAPH, 0, 1)) {
            lockContended();
        }
    }

    private static void lockContended() {
        for (int attempts = 0; GRAPH.locked != 0 || !LOCKED.compareAndSet(GRAPH, 0, 1); attempts++) {
            Backoff.pause(attempts);
        }
    }

    /** Call it from the method that called {@link #lock}, so that it has as much stack as that call had. */
    static void unlock() {
        try {
            LOCKED.lazySet(GRAPH, 0);
        } catch (StackOverflowError overflow) {
            GRAPH.locked = 0;
        }
    }

    /** The version of the last commit. */
    static long version() {
        return GRAPH.version;
    }

    static void setVersion(long next) {
        VERSION.lazySet(GRAPH, next);
    }

    /** Opens an active view of the present version. */
    static ReadView openView(ThreadContext context) {
        lock();
        try {
            dropFinishedViews();
            dropUnusedViews();
            ReadView view = addView(context);
            view.activateWithoutFence();
            return view;
        } finally {
            unlock();
        }
    }

    /** Opens an idle view of the present version. The caller holds the lock. */
    static ReadView addView(ThreadContext context) {
        ReadView view = new ReadView(context, GRAPH.version);
        view.next = GRAPH.current;
        GRAPH.current = view;
        return view;
    }

    static void dropFinishedViewsNow() {
        lock();
        try {
            dropFinishedViews();
        } finally {
            unlock();
        }
    }

    /**
     * Overtakes all views for a commit, and drops the idle ones. The caller holds the lock.
     *
     * @param spared a view to leave as it is
     */
    static void overtakeViews(@Nullable ReadView spared) {
        dropFinishedViews();
        ReadView view = GRAPH.current;
        GRAPH.current = null;
        while (view != null) {
            ReadView next = view.next;
            view.next = null;
            if (view == spared) {
                GRAPH.current = view;
            } else {
                overtake(view);
            }
            view = next;
        }
    }

    private static void overtake(ReadView view) {
        view.overtaken = true;
        if (view.active != 0) {
            view.startSaving();
            ReadView[] more = Arrays.copyOf(overtaken, overtaken.length + 1);
            more[more.length - 1] = view;
            overtaken = more;
        }
    }

    /** Keeps the list short when many threads read and nobody commits. */
    private static void dropUnusedViews() {
        ReadView view = GRAPH.current;
        GRAPH.current = null;
        while (view != null) {
            ReadView next = view.next;
            view.next = null;
            if (view.active == 0) {
                view.overtaken = true;
            }
            if (!view.overtaken || view.active != 0) {
                view.overtaken = false; // Its thread may have activated it just now.
                view.next = GRAPH.current;
                GRAPH.current = view;
            }
            view = next;
        }
    }

    private static void dropFinishedViews() {
        ReadView[] views = overtaken;
        if (views.length == 0) {
            return;
        }
        ReadView[] kept = new ReadView[views.length];
        int count = 0;
        for (ReadView view : views) {
            if (view.active != 0) {
                kept[count++] = view;
            }
        }
        if (count < views.length) {
            overtaken = count == 0 ? NO_VIEWS : Arrays.copyOf(kept, count);
        }
    }

    /** Gives each overtaken view a value that is about to be overwritten. The caller holds the source's lock bit. */
    static void saveForViews(SourceNode source, @Nullable Object overwritten) {
        for (ReadView view : overtaken) {
            if (view.active != 0) {
                view.save(source, overwritten);
            }
        }
    }
}

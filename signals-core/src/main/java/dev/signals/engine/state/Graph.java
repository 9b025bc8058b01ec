package dev.signals.engine.state;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The lock and the version of some connected nodes. Graphs are joined by union-find, and only a root's fields count.
 *
 * <p>The lock spins, because that takes one atomic operation where a monitor takes two. It records its holder, so that a
 * method which has passed the lock on and then caught an overflow can tell whether to release it. A {@code finally} releases
 * it by assigning {@link #holder}, which needs no stack.
 */
final class Graph {
    /** The {@link #holder} for a caller that does not pass the lock on. No {@link ThreadContext#id} is negative. */
    private static final int ANONYMOUS = -1;

    private static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 200 : 0;
    private static final int YIELDS = 20;
    private static final long SLEEP_NANOS = 50_000;

    private static final AtomicIntegerFieldUpdater<Graph> HOLDER =
            AtomicIntegerFieldUpdater.newUpdater(Graph.class, "holder");
    private static final AtomicLongFieldUpdater<Graph> VERSION =
            AtomicLongFieldUpdater.newUpdater(Graph.class, "version");

    /** Who holds the lock, or 0. */
    volatile int holder;

    /** Rises with each commit, and never falls in a join. */
    volatile long version;

    /** The graph that this one has been joined to, or null for a root. */
    volatile @Nullable Graph parent;

    /** The views that a commit must freeze. Idle ones are dropped when they are next met. */
    @Nullable
    View views;

    /** The nodes whose edges do not match their inputs yet. It outlasts the lock only after an {@code Error}. */
    @Nullable
    StateNode unsettled;

    /** Whether a binding has ever been made in this graph. It is only a hint, so readers take no lock. */
    boolean hasBindings;

    /** How many listeners the last commit made due, to size the next list. */
    int lastDueCount;

    private int rank;

    Graph root() {
        Graph root = this;
        for (Graph above = parent; above != null; above = above.parent) {
            root = above;
        }
        return root;
    }

    /** Locks the root of this graph, and returns it. */
    Graph lock() {
        return lock(ANONYMOUS);
    }

    Graph lock(int id) {
        return tryLock(id) ? this : lockSlowly(id);
    }

    private Graph lockSlowly(int id) {
        for (int attempts = 0; ; pause(attempts++)) {
            Graph root = root();
            if (root.holder == 0 && root.tryLock(id)) {
                return root;
            }
        }
    }

    private boolean tryLock(int id) {
        if (parent != null || !HOLDER.compareAndSet(this, 0, id)) {
            return false;
        } else if (parent != null) {
            holder = 0;
            return false;
        }
        return true;
    }

    void unlock() {
        HOLDER.lazySet(this, 0);
    }

    /** Sleeps in the end, so that a holder of lower priority gets to run. */
    private static void pause(int attempts) {
        if (attempts >= SPINS + YIELDS) {
            LockSupport.parkNanos(SLEEP_NANOS);
        } else if (attempts >= SPINS) {
            Thread.yield();
        }
    }

    /** Makes two graphs one, and returns its root. It holds one lock and only tries the other, so joins cannot deadlock. */
    static Graph join(Graph one, Graph other) {
        for (int attempts = 0; ; pause(attempts++)) {
            Graph second = other.root();
            if (one.root() == second) {
                return second;
            }
            Graph first = one.lock();
            try {
                if (first != second && second.tryLock(ANONYMOUS)) {
                    try {
                        first.dropIdleViews();
                        second.dropIdleViews();
                        return first.rank >= second.rank ? first.absorb(second) : second.absorb(first);
                    } finally {
                        second.holder = 0;
                    }
                }
            } finally {
                first.holder = 0;
            }
        }
    }

    /** Makes no call, so it happens whole or not at all. The parent is set last, as readers follow it without the lock. */
    private Graph absorb(Graph smaller) {
        long joined = version > smaller.version ? version : smaller.version;
        for (View view = smaller.views; view != null; view = smaller.views) {
            smaller.views = view.next;
            view.next = views;
            views = view;
        }
        for (View view = views; view != null; view = view.next) {
            // The two graphs' versions do not say which of their commits came before a freeze.
            view.version = view.snapshot == null ? joined : View.NO_VERSION;
        }
        for (StateNode node = smaller.unsettled; node != null; node = smaller.unsettled) {
            smaller.unsettled = node.nextUnsettled == node ? null : node.nextUnsettled;
            node.nextUnsettled = unsettled != null ? unsettled : node;
            unsettled = node;
        }
        rank += rank == smaller.rank ? 1 : 0;
        hasBindings |= smaller.hasBindings;
        if (version != joined) {
            version = joined;
        }
        smaller.parent = this;
        return this;
    }

    /**
     * Begins a commit: freezes the functions that are running in this graph, and steps the version.
     *
     * @param own the view of the effect that commits, which moves on to the new version instead; or null
     */
    void advance(@Nullable View own) {
        long next = version + 1;
        if (views != null) {
            dropIdleViews();
            for (View view = views; view != null; view = view.next) {
                if (view != own && view.snapshot == null) {
                    view.snapshot = Snapshot.open();
                }
            }
        }
        VERSION.lazySet(this, next);
        for (View view = own == null ? null : views; view != null; view = view.next) {
            if (view.snapshot == null) {
                view.version = next;
            }
        }
    }

    void dropIdleViews() {
        View kept = null;
        for (View view = views; view != null; view = view.next) {
            if (view.running) {
                kept = view;
                continue;
            }
            view.thaw();
            view.listed = false;
            if (kept == null) {
                views = view.next;
            } else {
                kept.next = view.next;
            }
        }
    }
}

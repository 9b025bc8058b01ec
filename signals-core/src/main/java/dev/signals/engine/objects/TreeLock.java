package dev.signals.engine.objects;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The monitor that guards one tree, so that unrelated objects do not wait for each other. No user code runs under it.
 *
 * <p>Joining two trees must not take time in proportion to their size, so their locks are merged as in union-find: one
 * comes to point to the other. A subtree that leaves its parent keeps sharing the lock until either tree moves.
 */
final class TreeLock {
    private static final AtomicLong COUNT = new AtomicLong();

    /** Two locks are taken in the order of their numbers. */
    final long number = COUNT.getAndIncrement();

    private volatile @Nullable TreeLock mergedInto;

    /** The length of the longest chain that leads here. Guarded by this. */
    private int rank;

    /** The lock that stands for this one now. */
    TreeLock current() {
        TreeLock at = this;
        for (TreeLock next = at.mergedInto; next != null; next = at.mergedInto) {
            at = next;
        }
        return at;
    }

    /** Makes the two locks one. The caller holds both. */
    void mergeWith(TreeLock other) {
        if (rank < other.rank) {
            mergedInto = other;
        } else if (other != this) {
            rank = Math.max(rank, other.rank + 1);
            other.mergedInto = this;
        }
    }
}

package dev.signals.engine.state;

import org.jspecify.annotations.Nullable;

/**
 * Changes sources as one step. Under the graph's lock it:
 *
 * <ol>
 *   <li>locks every source, so that a reader who sees one new value cannot go on to see another's old one;
 *   <li>gives up if a source has changed since its value was compared, as {@code equals} may not run under the lock;
 *   <li>overtakes the open views, and gives them the old values;
 *   <li>marks the sources and their dependents with the next version;
 *   <li>stores the values, steps the version, and unlocks the sources.
 * </ol>
 */
final class Commit {
    private Commit() {}

    /**
     * Applies a list of writes, and returns the reactions that are due, or null if the caller has to try again.
     *
     * @param copy a binding's read that must still be current, or null
     */
    static @Nullable ReactionList apply(
            ThreadContext context, PendingWrite first, PropertyBinding.@Nullable Copy copy) {
        NestedSet cause = context.causeOfSet(first.source);
        ReactionList due = new ReactionList();
        PendingWrite unlocked = first;
        boolean stored = false;
        DependencyGraph.lock();
        try {
            boolean valid = true;
            for (; unlocked != null; unlocked = unlocked.next) {
                unlocked.stateBefore = unlocked.source.lockAsShared();
                valid &= unlocked.source.accepts(unlocked);
            }
            if (!valid || (copy != null && !copy.isCurrent())) {
                return null;
            }
            int sourceReactions = store(context, first, due, cause);
            stored = true;
            if (context.frame() == null && due.size() > sourceReactions) {
                // The reactions need a view, and adding it here spares them the lock.
                context.view = DependencyGraph.addView(context);
            }
            return due;
        } finally {
            try {
                for (PendingWrite write = first; write != null && write != unlocked; write = write.next) {
                    write.source.unlock(write.stateBefore, stored && write.changes);
                }
            } finally {
                DependencyGraph.unlock();
            }
        }
    }

    /** Does steps 3 to 5, and returns how many of the reactions are those of the sources themselves. */
    private static int store(ThreadContext context, PendingWrite first, ReactionList due, @Nullable NestedSet cause) {
        long version = DependencyGraph.version() + 1;
        // An effect sees its own set. Unless another commit came first, its view simply moves on.
        ReadView own = context.frame() != null ? context.view : null;
        DependencyGraph.overtakeViews(own);
        for (PendingWrite write = first; write != null; write = write.next) {
            if (write.changes) {
                write.source.saveForViews();
                if (write.source.hasListeners()) {
                    write.source.setCause(cause);
                    due.add(write.source);
                }
            }
        }
        int sourceReactions = due.size();
        try {
            for (PendingWrite write = first; write != null; write = write.next) {
                if (write.changes) {
                    StateNode.CHANGED_AT.lazySet(write.source, version);
                    DependencyEdges.markDependents(write.source, version, due, cause);
                }
            }
            for (PendingWrite write = first; write != null; write = write.next) {
                if (write.changes) {
                    write.source.store(write.value, write.path);
                }
            }
        } finally {
            // Even after an Error, since the next commit would skip what this one marked.
            DependencyGraph.setVersion(version);
        }
        if (own != null && !own.overtaken) {
            own.version = version;
        }
        return sourceReactions;
    }
}

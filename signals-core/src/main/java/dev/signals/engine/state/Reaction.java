package dev.signals.engine.state;

import org.jspecify.annotations.Nullable;

/** Work that a change makes due: notifying a property's listeners, or running an effect. */
abstract class Reaction {
    /** The nested set that last made this due, or null. It only serves to detect cycles, so races on it are harmless. */
    @Nullable
    NestedSet cause;

    /**
     * Does the work, unless it is not due or is running already. If other threads may leave their changes to this run,
     * it calls {@link ReactionList#checkAfterwards}.
     */
    abstract void react(ThreadContext context, ReactionList round);

    /** Whether a change has come since the last run began. */
    abstract boolean isDue();

    /** Records the cause of the next run. Nearly all are null, and skipping the store spares the collector's barrier. */
    final void setCause(@Nullable NestedSet next) {
        if (cause != next) {
            cause = next;
        }
    }
}

package dev.signals.collections;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Refuses an edit from inside a function that the same collection is running. The outer edit would otherwise find the
 * collection changed and start again for ever, or, in a batch, overwrite the inner one.
 */
final class Reentry {
    private static final ThreadLocal<@Nullable Reentry> RUNNING = new ThreadLocal<>();

    private final Object collection;
    private final @Nullable Reentry outer;

    private Reentry(Object collection, @Nullable Reentry outer) {
        this.collection = collection;
        this.outer = outer;
    }

    /** Runs the part of an edit that calls the user's function. */
    static <T extends @Nullable Object> T forbid(Object collection, Supplier<T> part) {
        Reentry outer = RUNNING.get();
        RUNNING.set(new Reentry(collection, outer));
        try {
            return part.get();
        } finally {
            RUNNING.set(outer);
        }
    }

    /** Called before each edit. */
    static void check(Object collection) {
        for (Reentry running = RUNNING.get(); running != null; running = running.outer) {
            if (running.collection == collection) {
                throw new IllegalStateException("A function that was passed to a StateList or StateMap tried to edit"
                        + " that collection. Such a function may run more than once, so make the edit outside it");
            }
        }
    }
}

package dev.signals.interop;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs deferred work in the context that {@code Diagnostics.carryContext} carries for it. */
final class CarriedContext {
    private CarriedContext() {}

    /** Runs {@code action} in a context of the engine's, or for null in the thread's own. */
    static void run(@Nullable Supplier<Runnable> context, Runnable action) {
        Runnable restore = context == null ? null : context.get();
        try {
            action.run();
        } finally {
            if (restore != null) {
                restore.run();
            }
        }
    }
}

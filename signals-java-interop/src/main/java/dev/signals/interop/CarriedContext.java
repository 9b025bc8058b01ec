package dev.signals.interop;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs deferred work in the context that {@code Diagnostics.carryContext} carries for it. */
final class CarriedContext {
    private CarriedContext() {}

    /** Runs {@code action} in a context of the engine's, or for null in the thread's own. A carrier's failure is only reported. */
    static void run(@Nullable Supplier<Runnable> context, Runnable action) {
        Runnable restore = null;
        try {
            restore = context == null ? null : context.get();
        } catch (RuntimeException failure) {
            report(failure);
        }
        try {
            action.run();
        } finally {
            if (restore != null) {
                leave(restore);
            }
        }
    }

    private static void leave(Runnable restore) {
        try {
            restore.run();
        } catch (RuntimeException failure) {
            report(failure);
        }
    }

    private static void report(RuntimeException failure) {
        EngineAccess.engine().report(null, failure, "a carrier of context");
    }
}

package dev.signals.engine.state;

import dev.signals.internal.Failures;
import org.jspecify.annotations.Nullable;

/** Takes the place of a computed's value when its function has thrown. */
final class Failure {
    final Throwable thrown;

    Failure(Throwable thrown) {
        this.thrown = thrown;
    }

    /** Returns a value, or throws what it stands for. */
    static @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof Failure failure) {
            Failures.rethrow(failure.thrown);
        }
        return value;
    }

    /** Whether a value stands for an {@code Error}, which is not kept beyond the read that met it. */
    static boolean isError(@Nullable Object value) {
        return value instanceof Failure failure && failure.thrown instanceof Error;
    }
}

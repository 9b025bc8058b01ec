package dev.signals.engine.state;

import dev.signals.internal.Failures;
import org.jspecify.annotations.Nullable;

/** Takes the place of a computed's value when its function has thrown an exception. */
final class KeptException {
    final Throwable exception;

    KeptException(Throwable exception) {
        this.exception = exception;
    }

    /** Returns a value, or throws the exception that it stands for. */
    static @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof KeptException failure) {
            Failures.rethrow(failure.exception);
        }
        return value;
    }
}

package dev.signals.interop;

import org.jspecify.annotations.Nullable;

/** Checks arguments in the core's words. */
final class Arguments {
    private Arguments() {}

    static <T> T notNull(@Nullable T value, String name) {
        if (value == null) {
            throw new NullPointerException(name + " must not be null");
        }
        return value;
    }
}

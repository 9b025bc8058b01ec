package dev.signals.internal;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Checks of arguments, which name the argument. */
public final class Checks {
    private Checks() {}

    public static <T> T notNull(@Nullable T value, String name) {
        if (value == null) {
            throw new NullPointerException(name + " must not be null");
        }
        return value;
    }

    public static Duration positive(Duration value, String name) {
        if (notNull(value, name).isNegative() || value.isZero()) {
            throw new IllegalArgumentException(name + " must be more than zero, but is " + value);
        }
        return value;
    }

    public static Duration notNegative(Duration value, String name) {
        if (notNull(value, name).isNegative()) {
            throw new IllegalArgumentException(name + " must be zero or more, but is " + value);
        }
        return value;
    }

    public static int positive(int value, String name) {
        if (value <= 0) {
            throw new IllegalArgumentException(name + " must be 1 or more, but is " + value);
        }
        return value;
    }

    /** For messages; see {@link #nanos}. */
    public static long millis(Duration value) {
        return nanos(value) / 1_000_000;
    }

    /** Converts to nanoseconds, capped at a century so that sums of them cannot overflow. */
    public static long nanos(Duration value) {
        Duration century = Duration.ofDays(36_500);
        return (value.compareTo(century) > 0 ? century : value).toNanos();
    }
}

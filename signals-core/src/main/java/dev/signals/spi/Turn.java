package dev.signals.spi;

import org.jspecify.annotations.Nullable;

/** One call taken from an {@link Inbox}, which counts as running until it is finished. */
public interface Turn<T extends @Nullable Object> {
    /** The emitted value. */
    T value();

    /** Ends the call; call it once. Returns true if a waiting emitter took the outcome, false if a failure is the caller's to report. */
    boolean finish(@Nullable Throwable failure);
}

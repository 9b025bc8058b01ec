package dev.signals.spi;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call taken from an {@link Inbox}, which counts as running until it is finished. */
public interface Turn<T extends @Nullable Object> {
    /** The emitted value. */
    T value();

    /** What does {@link #enterContext} for this call, even after it has finished; null if no context was carried. */
    @Nullable
    Supplier<Runnable> context();

    /**
     * Gives the calling thread the context that was carried from the emitter. Returns what restores the thread's own, to
     * run on the same thread; null if none was carried.
     */
    @Nullable
    Runnable enterContext();

    /** Ends the call; call it once. Returns true if a waiting emitter took the outcome, false if a failure is the caller's to report. */
    boolean finish(@Nullable Throwable failure);
}

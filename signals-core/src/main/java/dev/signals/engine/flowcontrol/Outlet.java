package dev.signals.engine.flowcontrol;

import dev.signals.engine.objects.Posting;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.WaitTarget;
import org.jspecify.annotations.Nullable;

/** The connection behind a {@link Gate}. The two {@code offer} methods run no user code, so a gate calls them under its lock. */
public interface Outlet {
    /**
     * Queues a value for the slot. Returns null if the connection has been cancelled.
     *
     * @param limited false to queue it even if the queue is full
     */
    @Nullable
    Posting offerValue(@Nullable Object value, boolean limited);

    /**
     * Queues a token, for which the consumer will call {@link Gate#take}. Returns null if the connection has been
     * cancelled.
     *
     * @param limited false to queue it even if the queue is full
     */
    @Nullable
    Posting offerToken(@Nullable Object token, boolean limited);

    /** Whoever runs the slot; null if the connection has been cancelled. */
    @Nullable
    WaitTarget consumer();

    boolean isConnected();

    /**
     * Counts a value that was dropped as the options asked, and gives it to their action. Call it outside any lock.
     *
     * @param paced whether a throttle or a debounce dropped it
     */
    void dropped(@Nullable Object value, boolean paced);

    /** Counts a value that {@code consumer} will never run, and reports it unless the user asked for the loss. */
    void undelivered(@Nullable Object value, WaitTarget consumer, DeliveryException why, boolean report);

    /** What the error handler is told a failure came from. */
    Object source();
}

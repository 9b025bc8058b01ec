package dev.signals;

import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;

/**
 * The handle of one connection. Dropping it does not disconnect. Any thread may use it, and only
 * {@link #disconnectAndWait} waits.
 */
public interface Connection extends AutoCloseable {
    /**
     * Disconnects, and cancels its queued calls. A slot that is running, or just starting on another thread,
     * runs on.
     *
     * @return whether it was connected; if not, nothing changes
     */
    boolean disconnect();

    /**
     * Disconnects, cancels its queued calls, and waits until no other thread is in its slot. Called inside the
     * slot, it does not wait for itself.
     *
     * @throws IllegalStateException if it was made by plain {@code connect(slot)}, whose calls leave no trace to wait
     *     on; connect with a receiver or with {@code connectWith}
     * @throws DeadlockException if the running slot waits for the caller
     * @throws DeliveryException if the caller is interrupted, whose flag is kept
     */
    void disconnectAndWait();

    /** Whether emits still reach it. */
    boolean isConnected();

    /**
     * Makes emits pass this connection by, or reach it again. Calls already queued still arrive.
     *
     * @return whether it was blocked before
     */
    boolean setBlocked(boolean blocked);

    /** Whether emits pass it by. */
    boolean isBlocked();

    /** How many values it lost: to its flow control, to a loop that refused or discarded them, or to its receiver's drain. */
    long droppedCount();

    /** Does {@link #disconnect}. */
    @Override
    default void close() {
        disconnect();
    }
}

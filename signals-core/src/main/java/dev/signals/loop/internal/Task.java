package dev.signals.loop.internal;

import dev.signals.loop.DeliveryException;

/** A queue entry that, unlike a plain {@link Runnable}, hears when it will never run. */
public abstract class Task {
    /** Runs on the loop; what it throws goes to the error handler. */
    public abstract void run(ThreadState thread);

    /**
     * Called in place of {@link #run}.
     *
     * @param report false if the user asked for the loss, and has its count
     */
    public abstract void reject(DeliveryException why, boolean report);

    /** What the error handler is told. */
    public abstract Object source();

    /** Whether it closes an object, and so still runs when a restartable thread finishes. */
    public boolean isDeferredClose() {
        return false;
    }

    /** Whether the emitter waits for the reply, and so will be back with its next call at once. */
    public boolean isAwaited() {
        return false;
    }
}

package dev.signals.loop.internal;

import dev.signals.loop.DeliveryException;

/** A queue entry that, unlike a plain {@link Runnable}, is told if it will never run. */
public abstract class Task {
    /** Runs on the loop; what it throws goes to the error handler. */
    public abstract void run(ThreadState thread);

    /**
     * Called in place of {@link #run}.
     *
     * @param report false if the user asked for the call to be discarded, so that the error handler is not told
     */
    public abstract void reject(DeliveryException why, boolean report);

    /** The source that the error handler is given with a failure. */
    public abstract Object source();

    /** Whether it closes an object, and so still runs when a restartable thread finishes. */
    public boolean isDeferredClose() {
        return false;
    }

    /** Whether the emitter is waiting for this call to finish. */
    public boolean isAwaited() {
        return false;
    }
}

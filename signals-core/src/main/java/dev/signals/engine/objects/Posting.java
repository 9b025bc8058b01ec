package dev.signals.engine.objects;

import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.WaitTarget;

/**
 * A call that was offered to a queue under a lock. Waking the queue's consumer may run an executor, which is user code,
 * so that step is left until the lock has been released.
 */
public interface Posting {
    TaskQueue.Offer outcome();

    /** Wakes the consumer if the call was accepted. Call it once, outside any lock. */
    void wake();

    /** Whoever empties the queue. */
    WaitTarget consumer();

    /** Why the call was not accepted. Call it outside any lock. */
    DeliveryException refusal();

    default boolean isAccepted() {
        return outcome() == TaskQueue.Offer.ACCEPTED;
    }
}

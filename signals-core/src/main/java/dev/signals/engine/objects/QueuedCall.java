package dev.signals.engine.objects;

import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.Task;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.waiting.WaitTarget;
import org.jspecify.annotations.Nullable;

/**
 * One call to an object, waiting in the queue of that object's loop. If the object moves, a copy is queued on the new
 * loop; {@link TreeMover} describes the steps.
 *
 * <p>Whoever clears {@link #affinity} has claimed the call, and must run it, reject it or queue its copy.
 */
public final class QueuedCall extends Task {
    /** What a call is for. */
    public interface Target {
        /** Runs on {@code loop}. What it throws goes to the error handler. */
        void run(@Nullable Object value, LoopCore loop, ThreadState thread);

        /**
         * Called in place of {@link #run} if the loop will never run the call.
         *
         * @param report false if the user asked for the loss
         */
        void rejected(@Nullable Object value, LoopCore loop, DeliveryException why, boolean report);

        /** What the error handler is told the call came from. */
        Object source();

        /** See {@link Task#isAwaited}. */
        default boolean isAwaited() {
            return false;
        }

        /** See {@link Task#isDeferredClose}. */
        default boolean isDeferredClose() {
            return false;
        }
    }

    public final Target target;
    private final @Nullable Object value;

    /**
     * Cleared under this call's own lock, except by the loop as it runs the call. That needs none, since only the loop
     * can move the object.
     */
    private @Nullable ObjectAffinity affinity;

    private QueuedCall(ObjectAffinity affinity, Target target, @Nullable Object value) {
        this.affinity = affinity;
        this.target = target;
        this.value = value;
    }

    /**
     * Queues a call and wakes the loop. A closed loop's refusal goes to the target, and a full loop's is thrown.
     *
     * @param limited false to queue the call even if the loop is full
     */
    public static void post(ObjectAffinity affinity, Target target, @Nullable Object value, boolean limited) {
        QueuedCall call = new QueuedCall(affinity, target, value);
        TaskQueue.Offer outcome = affinity.core.offer(call, limited);
        if (outcome == TaskQueue.Offer.FULL && !affinity.hasMoved()) {
            throw affinity.core.refusal(outcome);
        }
        DeliveryException refusal = call.wake(affinity.core, outcome);
        if (affinity.hasMoved()) {
            call.followMove();
        } else if (refusal != null) {
            call.reject(refusal, true);
        }
    }

    /** The first half of {@link #post}, for a caller that holds a lock. The target is not told of a refused offer. */
    public static Posting offer(ObjectAffinity affinity, Target target, @Nullable Object value, boolean limited) {
        return new QueuedCall(affinity, target, value).offerTo(affinity, limited);
    }

    private Offered offerTo(ObjectAffinity at, boolean limited) {
        Offered offered = new Offered(this, at.core, at.core.offer(this, limited));
        // If there is no copy, somebody else has carried the call over, and wakes the new loop.
        Offered copy = at.hasMoved() ? offerCopy() : null;
        if (copy == null) {
            return offered;
        }
        Offered oldest = copy;
        while (oldest.replaced != null) {
            oldest = oldest.replaced;
        }
        oldest.replaced = offered;
        return copy;
    }

    /** Wakes the loop after an offer, and returns why it will not run the call, or null. */
    private @Nullable DeliveryException wake(LoopCore loop, TaskQueue.Offer outcome) {
        return outcome == TaskQueue.Offer.ACCEPTED ? loop.wake(this) : loop.refusal(outcome);
    }

    private void wakeOrReject(LoopCore loop, TaskQueue.Offer outcome) {
        DeliveryException refusal = wake(loop, outcome);
        if (refusal != null) {
            reject(refusal, true);
        }
    }

    /** Whether the move that holds {@code moveLock} must carry this call over. */
    boolean isLeftBehindBy(Object moveLock) {
        ObjectAffinity at = affinity;
        ObjectAffinity next = at == null ? null : at.successor;
        return next != null && next.moveLock() == moveLock;
    }

    private void followMove() {
        Offered copy = offerCopy();
        if (copy != null) {
            copy.wakeOrReject();
        }
    }

    /**
     * Offers a copy to the loop that the object has moved to, or returns null if the call has been claimed. Either way
     * the call is no longer on its way when this returns, so the caller's next call cannot overtake it.
     */
    @Nullable
    Offered offerCopy() {
        ObjectAffinity at = addressed();
        ObjectAffinity next = at == null ? null : at.successor;
        if (next == null) {
            return null;
        }
        synchronized (next.moveLock()) {
            synchronized (this) {
                if (affinity != at) {
                    return null;
                }
                Offered copy = new QueuedCall(next, target, value).offerTo(next, false);
                affinity = null;
                return copy;
            }
        }
    }

    /** Takes the lock, and so waits for a copy that another thread is queueing. */
    private synchronized @Nullable ObjectAffinity addressed() {
        return affinity;
    }

    @Override
    public void run(ThreadState thread) {
        ObjectAffinity at = affinity;
        if (at != null && at.hasMoved()) {
            followMove();
        } else if (at != null) {
            affinity = null;
            target.run(value, at.core, thread);
        }
    }

    /**
     * Rejects the call even if its object has moved. The loop has taken it out of the queue, so the move may have missed
     * it, and a copy could arrive after its emitter's later calls.
     */
    @Override
    public void reject(DeliveryException why, boolean report) {
        ObjectAffinity claimed = claim();
        if (claimed != null) {
            target.rejected(value, claimed.core, why, report);
        }
    }

    private synchronized @Nullable ObjectAffinity claim() {
        ObjectAffinity at = affinity;
        affinity = null;
        return at;
    }

    @Override
    public Object source() {
        return target.source();
    }

    @Override
    public boolean isDeferredClose() {
        return target.isDeferredClose();
    }

    @Override
    public boolean isAwaited() {
        return target.isAwaited();
    }

    /** The outcome of one offer. */
    static final class Offered implements Posting {
        private final QueuedCall call;
        private final LoopCore loop;
        private final TaskQueue.Offer outcome;

        /** The offer that this one is a copy of. Its loop must be woken too, to take the claimed entry out. */
        private @Nullable Offered replaced;

        Offered(QueuedCall call, LoopCore loop, TaskQueue.Offer outcome) {
            this.call = call;
            this.loop = loop;
            this.outcome = outcome;
        }

        @Override
        public TaskQueue.Offer outcome() {
            return outcome;
        }

        @Override
        public void wake() {
            if (replaced != null) {
                replaced.wake();
            }
            if (isAccepted()) {
                call.wakeOrReject(loop, outcome);
            }
        }

        /** Like {@link #wake}, and also tells the target if the call was not accepted. */
        void wakeOrReject() {
            wake();
            if (!isAccepted()) {
                call.wakeOrReject(loop, outcome);
            }
        }

        @Override
        public WaitTarget consumer() {
            return loop;
        }

        @Override
        public DeliveryException refusal() {
            return loop.refusal(outcome);
        }
    }
}

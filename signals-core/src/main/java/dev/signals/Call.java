package dev.signals;

import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.Task;
import dev.signals.loop.internal.ThreadState;
import org.jspecify.annotations.Nullable;

/**
 * One queued call to an object, which follows the object when it moves.
 *
 * <p>A mover vacates the home and then searches the old queue; a poster fills its slot and then looks at the home. So at
 * least one of them finds a call that raced with the move, and whoever is first under {@link Tree#LOCK} queues a copy on
 * the new loop. The poster does not return before that, so its next call cannot overtake.
 */
final class Call extends Task {
    /** What a call is for. */
    interface Target {
        void run(@Nullable Object value, ThreadState thread);

        void refused(@Nullable Object value, LoopCore loop, DeliveryException why, boolean report);

        Object source();
    }

    final Target target;
    private final @Nullable Object value;

    /** Null once claimed: by the loop, which no move can race with, or else under the lock. */
    private @Nullable Home home;

    private Call(Home home, Target target, @Nullable Object value) {
        this.home = home;
        this.target = target;
        this.value = value;
    }

    /** Queues a call. A closed loop's refusal goes to the target; only a full one throws. */
    static void post(Home home, Target target, @Nullable Object value, boolean limited) {
        Call call = new Call(home, target, value);
        TaskQueue.Offer offer = home.core.offer(call, limited);
        if (offer == TaskQueue.Offer.FULL && !home.isVacated()) {
            throw home.core.refusal(offer);
        }
        call.posted(home.core, offer);
        if (home.isVacated()) {
            call.follow();
        }
    }

    /** The half of {@link #post} that runs no user code, for a caller that holds a lock. */
    static Offered offer(Home home, Target target, boolean limited) {
        Call call = new Call(home, target, null);
        Offered offered = new Offered(call, home.core, home.core.offer(call, limited));
        if (home.isVacated()) {
            synchronized (Tree.LOCK) {
                // With no copy, somebody else has carried the call over, and wakes its new loop.
                Offered copy = call.requeue();
                if (copy != null) {
                    copy.original = offered;
                    return copy;
                }
            }
        }
        return offered;
    }

    private void posted(LoopCore loop, TaskQueue.Offer offer) {
        DeliveryException refusal = offer == TaskQueue.Offer.ACCEPTED ? loop.wake(this) : loop.refusal(offer);
        if (refusal != null) {
            reject(refusal, true);
        }
    }

    boolean isLeftBehind() {
        Home at = home;
        return at != null && at.isVacated();
    }

    private void follow() {
        Offered copy;
        synchronized (Tree.LOCK) {
            copy = requeue();
        }
        if (copy != null) {
            copy.run();
        }
    }

    /** Offers a copy at the object's present home, unless the call has been claimed. The caller holds the lock. */
    @Nullable
    Offered requeue() {
        Home at = home;
        if (at == null) {
            return null;
        }
        home = null;
        while (at.successor != null) {
            at = at.successor;
        }
        Call copy = new Call(at, target, value);
        return new Offered(copy, at.core, at.core.offer(copy, false));
    }

    @Override
    public void run(ThreadState thread) {
        Home at = home;
        if (at != null && at.isVacated()) {
            follow();
        } else if (at != null) {
            home = null;
            target.run(value, thread);
        }
    }

    @Override
    public void reject(DeliveryException why, boolean report) {
        Home at;
        synchronized (Tree.LOCK) {
            at = isLeftBehind() ? null : home;
            if (at != null) {
                home = null;
            }
        }
        if (at != null) {
            target.refused(value, at.core, why, report);
        } else {
            follow();
        }
    }

    @Override
    public Object source() {
        return target.source();
    }

    @Override
    public boolean isDeferredClose() {
        return target instanceof Errand errand && errand.closes;
    }

    @Override
    public boolean isAwaited() {
        return target instanceof BlockingCall;
    }

    /** A call that was offered under a lock. Running it, outside the lock, wakes the loop or refuses the call. */
    static final class Offered implements Runnable {
        private final Call call;
        final LoopCore loop;
        final TaskQueue.Offer outcome;

        /** The spent entry that this is a copy of, if its loop has yet to be woken. */
        private @Nullable Offered original;

        Offered(Call call, LoopCore loop, TaskQueue.Offer outcome) {
            this.call = call;
            this.loop = loop;
            this.outcome = outcome;
        }

        boolean isAccepted() {
            return outcome == TaskQueue.Offer.ACCEPTED;
        }

        /** Wakes each loop that took an entry, since a hosted one runs one entry for each wake-up. */
        void wake() {
            if (original != null) {
                original.wake();
            }
            if (isAccepted()) {
                run();
            }
        }

        @Override
        public void run() {
            call.posted(loop, outcome);
        }
    }
}

package dev.signals.engine.connections;

import dev.signals.engine.flowcontrol.DroppableValue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.Wait;
import org.jspecify.annotations.Nullable;

/** A queued call whose emitter waits for the slot to finish. A subclass says where it is queued. */
abstract class BlockingCall extends Wait {
    private final TrackedLink link;

    /** Dropped when the wait ends, so that a withdrawn call keeps no value in the queue. */
    @Nullable
    Object value;

    /** A single-shot's end action, which must not run before its one call is in the queue. */
    @Nullable
    Runnable afterPosting;

    private volatile boolean registered;

    BlockingCall(TrackedLink link, @Nullable Object value) {
        super(link.options.timeout, true);
        this.link = link;
        this.value = value;
    }

    /** Queues this call; throws if the queue is full. */
    abstract void post();

    /** Whether the call can no longer run. */
    boolean isCancelled() {
        return link.isCancelled();
    }

    @Override
    protected final void begin() {
        try {
            post();
        } catch (DeliveryException full) {
            DroppableValue.claim(value); // It was never accepted.
            failIfNotStarted(full);
        }
        runAfterPosting();
    }

    private void runAfterPosting() {
        Runnable action = afterPosting;
        if (action != null) {
            afterPosting = null;
            action.run();
        }
    }

    @Override
    protected void beforeSleep() {
        registered = true;
        link.addWait(this);
        if (isCancelled()) {
            skip();
        }
        checkTargetRuns();
    }

    @Override
    protected final void ended() {
        Object unclaimed = value;
        value = null;
        if (registered) {
            link.removeWait(this);
        }
        DroppableValue.drop(unclaimed, failure() != null);
        runAfterPosting();
    }

    @Override
    public final Object source() {
        return link.handle;
    }

    @Override
    public final String toString() {
        return "a call of " + link + ", on " + target();
    }
}

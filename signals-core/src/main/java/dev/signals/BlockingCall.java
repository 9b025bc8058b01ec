package dev.signals;

import dev.signals.internal.Failures;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.PullLoop;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.waiting.Wait;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A queued call whose emitter waits for it. */
final class BlockingCall extends Wait implements Call.Target {
    private final ReceiverLink link;
    private final SignalObject receiver;

    /** Dropped when the wait ends, so that a withdrawn call keeps no value in the queue. */
    private @Nullable Object value;

    /** Where the slot runs, though it may move its receiver. Published by the start. */
    private @Nullable LoopCore startedOn;

    private volatile boolean watched;

    /** Ends a single-shot, whose one call must be in the queue first. */
    @Nullable
    Runnable afterPosting;

    BlockingCall(ReceiverLink link, SignalObject receiver, @Nullable Object value) {
        super(link.options.values.timeout, true);
        this.link = link;
        this.receiver = receiver;
        this.value = value;
    }

    private Home home() {
        return Objects.requireNonNull(receiver.home());
    }

    @Override
    protected Object target() {
        return isStarted() ? Objects.requireNonNull(startedOn) : home().core;
    }

    @Override
    protected void begin() {
        try {
            Call.post(home(), this, null, true);
        } catch (DeliveryException full) {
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
        watched = true;
        link.watchers().add(this);
        if (link.isCancelled() || receiver.isClosed()) {
            skip();
        }
        checkTargetRuns();
    }

    @Override
    protected void ended() {
        value = null;
        if (watched) {
            link.watchers().remove(this);
        }
        runAfterPosting();
    }

    @Override
    public void run(@Nullable Object unused, ThreadState thread) {
        Object taken = value; // Before the start, after which a timeout may drop it.
        startedOn = home().core;
        if (!start()) {
            return;
        }
        Throwable failure = null;
        try {
            link.run(taken, thread);
        } catch (Throwable thrown) {
            failure = thrown;
        }
        if (link.inbox != null && link.inbox.adopt(this)) {
            return;
        }
        if (!finish(failure)) {
            Failures.rethrow(failure);
        }
    }

    @Override
    public void refused(@Nullable Object unused, LoopCore loop, DeliveryException why, boolean report) {
        if (link.isCancelled() || loop instanceof PullLoop) {
            skip();
        } else {
            failIfNotStarted(new DeliveryException("Cannot make " + this + ": " + why.getMessage(), why.getCause()));
        }
    }

    @Override
    public Object source() {
        return link.handle;
    }

    @Override
    public String toString() {
        return "a call of " + link + ", on " + target();
    }
}

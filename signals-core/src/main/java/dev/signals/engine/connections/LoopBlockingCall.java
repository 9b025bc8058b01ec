package dev.signals.engine.connections;

import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.internal.Failures;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.ThreadState;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A blocking call that runs on its receiver's loop. */
final class LoopBlockingCall extends BlockingCall implements QueuedCall.Target {
    private final ReceiverLink link;
    private final ObjectNode receiver;

    /** Where the slot runs, even if it moves its receiver away. {@link #start} publishes it. */
    private @Nullable LoopCore startedOn;

    LoopBlockingCall(ReceiverLink link, ObjectNode receiver, @Nullable Object value) {
        super(link, value);
        this.link = link;
        this.receiver = receiver;
    }

    private ObjectAffinity affinity() {
        return Objects.requireNonNull(receiver.affinity());
    }

    @Override
    protected Object target() {
        return isStarted() ? Objects.requireNonNull(startedOn) : affinity().core;
    }

    @Override
    void post() {
        QueuedCall.post(affinity(), this, null, true);
    }

    @Override
    boolean isCancelled() {
        return link.isCancelled() || receiver.isClosed();
    }

    @Override
    public void run(@Nullable Object unused, LoopCore loop, ThreadState thread) {
        Object taken = value; // Read it before the start, after which a timeout may drop it.
        startedOn = loop;
        if (!start()) {
            return;
        }
        Throwable failure = null;
        try {
            link.run(taken, loop, thread, this);
        } catch (Throwable thrown) {
            failure = thrown;
        }
        if (!finish(failure)) {
            Failures.rethrow(failure);
        }
    }

    @Override
    public void rejected(@Nullable Object unused, LoopCore loop, DeliveryException why, boolean report) {
        if (link.isCancelled()) {
            skip();
        } else {
            failIfNotStarted(new DeliveryException("Cannot make " + this + ": " + why.getMessage(), why.getCause()));
        }
    }

    @Override
    public boolean isAwaited() {
        return true;
    }
}

package dev.signals.engine.state;

import dev.signals.Slot;
import dev.signals.internal.StateContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What {@code observe} makes. If its call must be queued, the setter evaluates the property once and leaves the value here.
 * So the function's work stays off the receiver's loop, and a result that has not changed wakes no loop.
 */
final class SlotObserver extends Observer {
    private @Nullable Slot<@Nullable Object> slot;
    private volatile @Nullable Object original;

    /** The value that the last setter has found, if no run on the loop has begun since; otherwise {@code NONE}. */
    private @Nullable Object found = ValueNode.NONE;

    /** The version of the newest value that was found or read. A setter that finishes late does not go behind it. */
    private long foundAt;

    /** Whether {@link #found} waits for the loop, and the set that it came from. */
    private boolean waiting;

    private @Nullable Trigger foundBy;

    SlotObserver(ValueNode node, @Nullable ReceiverChannel channel, Slot<@Nullable Object> slot, Object original) {
        super(node, channel);
        this.slot = slot;
        this.original = original;
    }

    @Override
    boolean isPending() {
        return due || waiting;
    }

    @Override
    boolean prepareQueuedCall(ThreadContext context) {
        ValueNode observed = node;
        Object prepared;
        Trigger by;
        long version;
        Graph locked = graph.lock();
        try {
            if (!due || !(observed instanceof ComputedNode)) {
                return isPending();
            }
            prepared = context.beginView(locked);
            by = trigger;
            version = locked.version;
            due = false;
        } finally {
            locked.holder = 0;
        }
        Object value;
        try {
            value = read(observed, prepared);
        } catch (Throwable overflow) {
            due = true;
            throw overflow;
        }
        locked = graph.lock();
        try {
            ((View) prepared).thaw();
            if (version >= foundAt && isObserved()) {
                foundAt = version;
                if (value != found || interrupted) {
                    found = value;
                    foundBy = by;
                    waiting = true;
                }
            }
            return isPending();
        } finally {
            locked.holder = 0;
        }
    }

    @Override
    @Nullable
    Object begin(ThreadContext context, Graph locked, boolean wasDue) {
        if (channel == null) {
            return beginRead(context, locked);
        }
        Object prepared = wasDue ? beginRead(context, locked) : found;
        if (wasDue) {
            foundAt = locked.version;
            found = ValueNode.NONE;
        } else {
            trigger = foundBy;
        }
        foundBy = null;
        waiting = false;
        return prepared;
    }

    @Override
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    void call(ThreadContext context, @Nullable Object prepared) {
        ValueNode observed = Objects.requireNonNull(node);
        Object value = read(observed, prepared);
        if (isNew(observed, value)) {
            Failure.unwrap(value);
            cleanUp(context);
            if (isConnected()) {
                context.mode = StateContext.IN_LISTENER;
                Objects.requireNonNull(slot).accept(value);
                context.mode = 0;
            }
        }
    }

    @Override
    void forget() {
        super.forget();
        slot = null;
        original = null;
        found = ValueNode.NONE;
        foundBy = null;
    }

    @Override
    @Nullable
    Object code() {
        return original;
    }
}

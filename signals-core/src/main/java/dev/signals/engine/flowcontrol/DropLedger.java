package dev.signals.engine.flowcontrol;

import dev.signals.internal.Failures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The {@link DroppableValue}s of one connection that nobody has claimed, oldest first. With it, a disconnect drops them at
 * once, wherever they wait and however busy their loop is.
 *
 * <p>A value is added after it has been queued, so one that its emitter gets back with an exception is never in here.
 */
public final class DropLedger {
    /** What an error handler is told a failure came from. */
    final Object source;

    /** The action of a consumer that pulls its values, which runs after the user's. */
    final @Nullable Consumer<@Nullable Object> consumersAction;

    // Guarded by this.
    private @Nullable DroppableValue first;
    private @Nullable DroppableValue last;
    private boolean closed;

    public DropLedger(Object source, @Nullable Consumer<@Nullable Object> consumersAction) {
        this.source = source;
        this.consumersAction = consumersAction;
    }

    /** Records a value, or drops it if the connection has been cancelled meanwhile. */
    public void add(DroppableValue value) {
        if (!append(value)) {
            DroppableValue.drop(value, false);
        }
    }

    private synchronized boolean append(DroppableValue value) {
        if (!closed && !value.claimed) {
            value.previous = last;
            if (last == null) {
                first = value;
            } else {
                last.next = value;
            }
            last = value;
        }
        return !closed;
    }

    synchronized boolean claim(DroppableValue value) {
        if (value.claimed) {
            return false;
        }
        value.claimed = true;
        if (value.next != null) {
            value.next.previous = value.previous;
        } else if (last == value) {
            last = value.previous;
        }
        if (value.previous != null) {
            value.previous.next = value.next;
        } else if (first == value) {
            first = value.next;
        }
        value.previous = null;
        value.next = null;
        return true;
    }

    /** Drops every value, and those that are added later. Call it outside any lock. */
    public void close() {
        List<DroppableValue> left = new ArrayList<>();
        synchronized (this) {
            closed = true;
            for (DroppableValue value = first; value != null; value = first) {
                claim(value);
                left.add(value);
            }
        }
        Throwable failure = null;
        for (DroppableValue value : left) {
            failure = Failures.attempt(failure, () -> value.dropClaimed(false));
        }
        Failures.rethrow(failure);
    }
}

package dev.signals.engine.flowcontrol;

import dev.signals.Overflow;
import dev.signals.engine.objects.Posting;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One connection's flow control. Values that may yet be dropped wait here, so dropping one releases it at once, and the
 * consumer's queue holds only tokens that stand for them.
 *
 * <p>A gate queues under its lock, which keeps values in order, and wakes the consumer after releasing it.
 */
public abstract class Gate {
    /** Stands for null among held values, so that null can mean that there is none. */
    private static final Object NULL = new Object();

    final Outlet outlet;

    Gate(Outlet outlet) {
        this.outlet = outlet;
    }

    public static Gate bounded(Outlet outlet, int capacity, Overflow overflow, @Nullable Duration timeout) {
        return overflow == Overflow.WAIT && outlet instanceof LimitedOutlet limited
                ? new QueueLimitGate(limited, timeout)
                : new BufferGate(outlet, capacity, overflow, timeout);
    }

    /** With {@code keepsLatest} false, every value that comes within an interval is dropped. */
    public static Gate throttled(Outlet outlet, Duration interval, boolean keepsLatest) {
        return new ThrottleGate(outlet, interval, keepsLatest);
    }

    public static Gate debounced(Outlet outlet, Duration quiet) {
        return new DebounceGate(outlet, quiet);
    }

    /** Takes an emitted value. Returns a wait if the emitter must wait for room. */
    public abstract @Nullable Wait offer(@Nullable Object value);

    /** Gives the consumer the value that a token stands for, {@link #mask masked}; null if there is none. */
    public abstract @Nullable Object take(@Nullable Object token);

    /** Called in place of {@link #take} if the consumer will never come to a token. */
    public abstract void tokenRejected(
            @Nullable Object token, WaitTarget consumer, DeliveryException why, boolean report);

    /** Queues the values that wait for their time or for room, without waiting any longer. */
    public abstract void flush();

    /** Called when the connection has ended. If it was cancelled, so are the values held. */
    public abstract void end(boolean cancelled);

    /** How many values are held. */
    public abstract int size();

    /** Wakes the consumer for an emitter. A full queue is thrown, and a closed one is reported. */
    final void wakeOrThrow(Posting posting, @Nullable Object value) {
        if (posting.outcome() == TaskQueue.Offer.FULL) {
            posting.wake();
            throw posting.refusal();
        }
        wakeOrReport(posting, value);
    }

    final void wakeOrReport(Posting posting, @Nullable Object value) {
        posting.wake();
        if (!posting.isAccepted()) {
            outlet.undelivered(value, posting.consumer(), posting.refusal(), true);
        }
    }

    /** Replaces null with an object that stands for it. */
    public static Object mask(@Nullable Object value) {
        return value == null ? NULL : value;
    }

    public static @Nullable Object unmask(Object held) {
        return held == NULL ? null : held;
    }
}

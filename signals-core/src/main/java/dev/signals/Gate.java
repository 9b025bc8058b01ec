package dev.signals;

import dev.signals.internal.OverflowWatch;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.waiting.Wait;
import org.jspecify.annotations.Nullable;

/**
 * A connection's flow control. The values wait here, where they can be dropped and released, and the loop's queue holds
 * only tokens that say "take the next". The loop is woken outside the gate's lock, since that may run an executor.
 */
abstract class Gate implements Call.Target {
    /** Stands for null among held values. */
    private static final Object NULL = new Object();

    final ReceiverLink link;

    final OverflowWatch watch = new OverflowWatch();

    Gate(ReceiverLink link) {
        this.link = link;
    }

    static @Nullable Gate of(ReceiverLink link, ConnectOptions.Values options) {
        if (options.flow == ConnectOptions.Flow.NONE) {
            return null;
        }
        return options.flow == ConnectOptions.Flow.BOUNDED
                ? new BufferGate(link, options.capacity, options.overflow)
                : new PacedGate(link, options.interval, options.flow == ConnectOptions.Flow.THROTTLED);
    }

    /** Takes a value; returns a wait if the emitter must wait for room. */
    abstract @Nullable Wait offer(@Nullable Object value);

    /** The link has ended; if it was cancelled, so are the values held. */
    abstract void end(boolean cancelled);

    /** Takes the oldest value held, whether or not its turn has come; null if there is none. */
    abstract @Nullable Object takeNow();

    /** How many values are held. */
    abstract int size();

    /** Runs one value that no token will come for, at an inbox's end; returns whether there was one. */
    final boolean flushOne(ThreadState thread) {
        Object held = takeNow();
        if (held != null) {
            link.run(unmask(held), thread);
        }
        return held != null;
    }

    /** The receiver's home; null if the link has been cancelled. */
    final @Nullable Home home() {
        SignalObject receiver = link.receiver();
        return receiver == null ? null : receiver.home();
    }

    static Object mask(@Nullable Object value) {
        return value == null ? NULL : value;
    }

    static @Nullable Object unmask(Object held) {
        return held == NULL ? null : held;
    }

    @Override
    public final Object source() {
        return link.handle;
    }
}

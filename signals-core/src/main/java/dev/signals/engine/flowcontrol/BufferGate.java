package dev.signals.engine.flowcontrol;

import dev.signals.Overflow;
import dev.signals.engine.objects.Posting;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.time.Duration;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** The gate of a bounded or conflated connection. Each held value has a token, and any token takes the oldest value. */
final class BufferGate extends BoundedGate {
    private final int capacity;
    private final Overflow overflow;

    // Guarded by this.
    private ArrayDeque<Object> values = new ArrayDeque<>(2);
    private int mostHeld;
    private boolean cancelled;

    /** Set if the stack overflowed in an offer. A full buffer queues no more tokens, so nothing else would wake the consumer. */
    private volatile boolean wakeUpMayBeLost;

    BufferGate(Outlet outlet, int capacity, Overflow overflow, @Nullable Duration timeout) {
        super(outlet, timeout);
        this.capacity = capacity;
        this.overflow = overflow;
    }

    @Override
    public @Nullable Wait offer(@Nullable Object value) {
        try {
            if (wakeUpMayBeLost) {
                wakeUpMayBeLost = false;
                Posting spare = outlet.offerToken(null, false);
                if (spare != null) {
                    spare.wake();
                }
            }
            return store(value);
        } catch (StackOverflowError overflowed) {
            wakeUpMayBeLost = true;
            throw overflowed;
        }
    }

    private @Nullable Wait store(@Nullable Object value) {
        Posting token = null;
        Object lost = value;
        synchronized (this) {
            if (cancelled) {
                return null;
            } else if (hasRoom() && !hasWaiting) {
                token = add(mask(value), true);
                if (token == null) {
                    return null;
                }
            } else if (overflow == Overflow.DROP_OLDEST) {
                lost = unmask(values.remove());
                values.add(mask(value));
            }
        }
        if (token != null) {
            wakeOrThrow(token, value);
        } else if (overflow == Overflow.WAIT) {
            return waitForRoom(value);
        } else if (overflow == Overflow.FAIL) {
            throw new DeliveryException(
                    "The queue of " + outlet + " is full. Raise its capacity, or choose another Overflow");
        } else {
            outlet.dropped(lost, false);
        }
        return null;
    }

    @Override
    boolean hasRoom() {
        return values.size() < capacity;
    }

    /** The loop's own limit does not apply, since the emitter has been promised a place. */
    @Override
    @Nullable
    Posting addWaiting(@Nullable Object value, boolean limited) {
        return add(mask(value), false);
    }

    /** Adds a value and its token, or neither. Both happen under the lock, or another emitter's token could take the value. */
    private @Nullable Posting add(Object held, boolean limited) {
        Posting token = outlet.offerToken(null, limited);
        if (token != null && token.isAccepted()) {
            values.add(held);
            mostHeld = Math.max(mostHeld, values.size());
        }
        return token;
    }

    @Override
    public @Nullable Object take(@Nullable Object unused) {
        Object held;
        synchronized (this) {
            held = values.poll();
            if (mostHeld > 4096 && values.isEmpty()) {
                values = new ArrayDeque<>(2); // A deque never shrinks by itself.
                mostHeld = 0;
            }
        }
        admit(true);
        return held;
    }

    @Override
    public void tokenRejected(@Nullable Object token, WaitTarget consumer, DeliveryException why, boolean report) {
        Object held;
        synchronized (this) {
            held = values.pollLast();
        }
        failWaiting(why);
        if (held != null) {
            outlet.undelivered(unmask(held), consumer, why, report);
        }
    }

    @Override
    public void end(boolean cancel) {
        if (cancel) {
            synchronized (this) {
                cancelled = true;
                values = new ArrayDeque<>(2);
            }
        }
        super.end(cancel);
    }

    @Override
    public synchronized int size() {
        return values.size();
    }
}

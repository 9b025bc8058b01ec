package dev.signals.engine.flowcontrol;

import dev.signals.Overflow;
import dev.signals.engine.objects.Posting;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The gate of a bounded or conflated connection. Each held value has a token, and any token takes the oldest value. */
final class BufferGate extends Gate {
    private final int capacity;
    private final Overflow overflow;
    private final @Nullable Duration timeout;

    // Guarded by this. Emitters wait only while the buffer is full, and are let in first come, first served.
    private ArrayDeque<Object> values = new ArrayDeque<>(2);
    private final Set<Emitter> waiting = new LinkedHashSet<>(0);
    private int mostHeld;
    private boolean ended;
    private boolean cancelled;

    /** Set if the stack overflowed in an offer. A full buffer queues no more tokens, so nothing else would wake the consumer. */
    private volatile boolean wakeUpMayBeLost;

    BufferGate(Outlet outlet, int capacity, Overflow overflow, @Nullable Duration timeout) {
        super(outlet);
        this.capacity = capacity;
        this.overflow = overflow;
        this.timeout = timeout;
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
        synchronized (this) {
            if (cancelled) {
                return null;
            } else if (values.size() < capacity) {
                token = add(mask(value), true);
                if (token == null) {
                    return null;
                }
            } else if (overflow == Overflow.DROP_OLDEST) {
                values.remove();
                values.add(mask(value));
            } else if (overflow == Overflow.WAIT) {
                return ended ? null : joinWaiting(value);
            }
        }
        if (token != null) {
            wakeOrThrow(token, value);
        } else if (overflow == Overflow.FAIL) {
            throw new DeliveryException(
                    "The queue of " + outlet + " is full. Raise its capacity, or choose another Overflow");
        } else {
            outlet.countDrop();
        }
        return null;
    }

    private Wait joinWaiting(@Nullable Object value) {
        Emitter wait = new Emitter(mask(value));
        waiting.add(wait);
        return wait;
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
        Emitter admitted = null;
        Posting token = null;
        synchronized (this) {
            held = values.poll();
            if (mostHeld > 4096 && values.isEmpty()) {
                values = new ArrayDeque<>(2); // A deque never shrinks by itself.
                mostHeld = 0;
            }
            while (admitted == null && values.size() < capacity && !waiting.isEmpty()) {
                Emitter first = waiting.iterator().next();
                waiting.remove(first);
                if (first.start()) {
                    admitted = first;
                    token = add(first.held, false);
                }
            }
        }
        if (admitted != null) {
            resume(admitted, token);
        }
        return held;
    }

    private void resume(Emitter admitted, @Nullable Posting token) {
        if (token != null) {
            token.wake();
        }
        if (token == null || token.isAccepted()) {
            admitted.finish(null);
        } else {
            DeliveryException why = token.refusal();
            admitted.finish(noRoom(why));
            failWaiting(why);
        }
    }

    private void failWaiting(DeliveryException why) {
        takeWaiting().forEach(wait -> wait.failIfNotStarted(noRoom(why)));
    }

    private DeliveryException noRoom(DeliveryException why) {
        return new DeliveryException(
                "No room will come in the queue of " + outlet + ": " + why.getMessage(), why.getCause());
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
        synchronized (this) {
            ended = true;
            if (cancel) {
                cancelled = true;
                values = new ArrayDeque<>(2);
            }
        }
        takeWaiting().forEach(Wait::skip);
    }

    private synchronized List<Emitter> takeWaiting() {
        List<Emitter> waits = new ArrayList<>(waiting);
        waiting.clear();
        return waits;
    }

    @Override
    public synchronized int size() {
        return values.size();
    }

    /** An emitter that waits for room, with the value that it wants to add. */
    private final class Emitter extends RoomWait {
        final Object held;

        Emitter(Object held) {
            super(BufferGate.this.outlet, BufferGate.this.timeout);
            this.held = held;
        }

        @Override
        protected void ended() {
            synchronized (BufferGate.this) {
                waiting.remove(this);
            }
        }
    }
}

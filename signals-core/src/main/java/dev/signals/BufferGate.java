package dev.signals;

import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.waiting.Wait;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A bounded or conflated connection. There is one token for each value held. */
final class BufferGate extends Gate {
    private final int capacity;
    private final Overflow overflow;

    // Guarded by this. Emitters wait only while the buffer is full, and are let in first come, first served.
    private ArrayDeque<Object> values = new ArrayDeque<>(2);
    private final Set<Room> waiting = new LinkedHashSet<>(0);
    private int mostHeld;
    private boolean ended;

    BufferGate(ReceiverLink link, int capacity, Overflow overflow) {
        super(link);
        this.capacity = capacity;
        this.overflow = overflow;
    }

    @Override
    @Nullable
    Wait offer(@Nullable Object value) {
        if (watch.sawOverflow()) {
            replaceLostTokens();
        }
        Call.Offered token = null;
        synchronized (this) {
            Home home = home();
            if (home == null) {
                return null;
            }
            if (values.size() < capacity) {
                token = add(home, mask(value), true);
            } else if (overflow == Overflow.DROP_OLDEST) {
                values.remove();
                values.add(mask(value));
            } else if (overflow == Overflow.WAIT) {
                Room wait = ended ? null : new Room(mask(value));
                if (wait != null) {
                    waiting.add(wait);
                }
                return wait;
            }
        }
        if (token == null && overflow == Overflow.FAIL) {
            throw new DeliveryException(
                    "The queue of " + link + " is full. Raise its capacity, or choose another Overflow");
        } else if (token == null) {
            link.handle.countDrop();
        } else {
            send(token, value);
        }
        return null;
    }

    private void send(Call.Offered token, @Nullable Object value) {
        token.wake();
        if (token.outcome == TaskQueue.Offer.FULL) {
            throw token.loop.refusal(token.outcome);
        } else if (!token.isAccepted()) {
            link.refused(value, token.loop, token.loop.refusal(token.outcome), true);
        }
    }

    private void replaceLostTokens() {
        Home home = home();
        if (home == null) {
            return;
        }
        AtomicInteger missing = new AtomicInteger(size());
        home.core.queue.forEach(task -> {
            if (task instanceof Call call && call.target == this) {
                missing.decrementAndGet();
            }
        });
        for (int i = 0; i < missing.get(); i++) {
            Call.post(home, this, null, false);
        }
        // An overflow may also have come between a token and its wake-up.
        Call.post(home, new Errand(() -> {}, null, why -> {}), null, false);
    }

    /** Adds a value with its token, or neither. In one step, or another emitter's token could take the value. */
    private Call.Offered add(Home home, Object held, boolean limited) {
        Call.Offered token = Call.offer(home, this, limited);
        if (token.isAccepted()) {
            values.add(held);
            mostHeld = Math.max(mostHeld, values.size());
        }
        return token;
    }

    @Override
    public void run(@Nullable Object unused, ThreadState thread) {
        Object held;
        Room admitted = null;
        Call.Offered token = null;
        synchronized (this) {
            held = takeNow();
            Home home = waiting.isEmpty() ? null : home();
            while (home != null && admitted == null && values.size() < capacity && !waiting.isEmpty()) {
                Room first = waiting.iterator().next();
                waiting.remove(first);
                if (first.start()) {
                    admitted = first;
                    token = add(home, first.held, false);
                }
            }
        }
        if (admitted != null && token != null) {
            admit(admitted, token);
        }
        if (held != null) {
            link.run(unmask(held), thread);
        }
    }

    private void admit(Room room, Call.Offered token) {
        token.wake();
        // An inbox's loop closes only when the connection ends, and an emit goes on past a cut connection.
        if (token.isAccepted() || link.inbox != null) {
            room.finish(null);
        } else {
            DeliveryException why = noRoom(token.loop.refusal(token.outcome));
            room.finish(why);
            takeWaiting().forEach(other -> other.failIfNotStarted(noRoom(token.loop.refusal(token.outcome))));
        }
    }

    private DeliveryException noRoom(DeliveryException why) {
        return new DeliveryException(
                "No room will come in the queue of " + link + ": " + why.getMessage(), why.getCause());
    }

    @Override
    public void refused(@Nullable Object token, LoopCore loop, DeliveryException why, boolean report) {
        Object held;
        synchronized (this) {
            held = values.pollLast();
        }
        takeWaiting().forEach(room -> room.failIfNotStarted(noRoom(why)));
        if (held != null) {
            link.refused(unmask(held), loop, why, report);
        }
    }

    @Override
    void end(boolean cancelled) {
        synchronized (this) {
            ended = true;
            if (cancelled) {
                values = new ArrayDeque<>(2);
            }
        }
        takeWaiting().forEach(Wait::skip);
    }

    private synchronized List<Room> takeWaiting() {
        List<Room> rooms = new ArrayList<>(waiting);
        waiting.clear();
        return rooms;
    }

    @Override
    synchronized @Nullable Object takeNow() {
        Object held = values.poll();
        if (mostHeld > 4096 && values.isEmpty()) {
            values = new ArrayDeque<>(2); // A deque never shrinks by itself.
            mostHeld = 0;
        }
        return held;
    }

    @Override
    synchronized int size() {
        return values.size();
    }

    /** An emitter's wait for room, holding the value that it wants to add. */
    private final class Room extends Wait {
        final Object held;

        Room(Object held) {
            super(link.options.values.timeout, true);
            this.held = held;
        }

        @Override
        protected @Nullable Object target() {
            Home home = home();
            return home == null ? null : home.core;
        }

        @Override
        protected void beforeSleep() {
            checkTargetRuns();
        }

        @Override
        protected void ended() {
            synchronized (BufferGate.this) {
                waiting.remove(this);
            }
        }

        @Override
        public Object source() {
            return link.handle;
        }

        @Override
        public String toString() {
            return "room in the queue of " + link + ", on " + target();
        }
    }
}

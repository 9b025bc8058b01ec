package dev.signals;

import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.PullLoop;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.internal.Wait;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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
        boolean room;
        synchronized (this) {
            if (link.isCancelled()) {
                return null;
            }
            room = values.size() < capacity;
            if (room) {
                values.add(mask(value));
                mostHeld = Math.max(mostHeld, values.size());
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
        if (room) {
            postToken(mask(value));
        } else if (overflow == Overflow.FAIL) {
            throw new DeliveryException(
                    "The queue of " + link + " is full. Raise its capacity, or choose another Overflow");
        } else {
            link.handle.countDrop();
        }
        return null;
    }

    private void postToken(Object held) {
        Home home = home();
        try {
            if (home != null) {
                Call.post(home, this, null, true);
            }
        } catch (DeliveryException full) {
            withdraw(held);
            throw full;
        }
    }

    /** Keeps one token for each value, after the loop had no room for a token. */
    private synchronized void withdraw(Object held) {
        for (Iterator<Object> newest = values.descendingIterator(); newest.hasNext(); ) {
            if (newest.next() == held) {
                newest.remove();
                return;
            }
        }
        if (values.pollLast() != null) {
            link.handle.countDrop();
        }
    }

    @Override
    public void run(@Nullable Object token, ThreadState thread) {
        Object held;
        Room admitted = null;
        synchronized (this) {
            held = takeNow();
            for (Iterator<Room> first = waiting.iterator();
                    admitted == null && values.size() < capacity && first.hasNext(); ) {
                Room room = first.next();
                first.remove();
                if (room.start()) {
                    values.add(room.held);
                    admitted = room;
                }
            }
        }
        Home home = admitted == null ? null : home();
        if (home != null) {
            Call.post(home, this, null, false);
        }
        if (admitted != null) {
            admitted.finish(null);
        }
        if (held != null) {
            link.run(unmask(held), thread);
        }
    }

    @Override
    public void refused(@Nullable Object token, LoopCore loop, DeliveryException why, boolean report) {
        if (loop instanceof PullLoop) {
            return; // The inbox flushes what is left.
        }
        Object held;
        synchronized (this) {
            held = values.pollLast();
        }
        for (Room room : takeWaiting()) {
            room.refuse(new DeliveryException(
                    "No room will come in the queue of " + link + ": " + why.getMessage(), why.getCause()));
        }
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

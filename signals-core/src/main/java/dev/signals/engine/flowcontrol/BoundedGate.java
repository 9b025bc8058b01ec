package dev.signals.engine.flowcontrol;

import dev.signals.engine.objects.Posting;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A gate with limited room. It keeps the emitters that wait for room, and lets them in first come, first served. A subclass
 * says where the values go.
 *
 * <p>No emitter waits beside free room: it sets {@link #hasWaiting} and then looks for room again, and the consumer makes
 * room and then reads {@code hasWaiting}.
 */
abstract class BoundedGate extends Gate {
    private final @Nullable Duration timeout;

    // Guarded by this.
    private final Set<RoomWait> waiting = new LinkedHashSet<>(0);
    private boolean ended;

    /** While this is set, a new emitter must join those that wait, even if there is room. */
    volatile boolean hasWaiting;

    BoundedGate(Outlet outlet, @Nullable Duration timeout) {
        super(outlet);
        this.timeout = timeout;
    }

    /** The caller holds the lock. */
    abstract boolean hasRoom();

    /**
     * Adds the value of an emitter that has waited. Returns null if the connection has ended. The caller holds the lock.
     *
     * @param limited false to add it even if there is no room
     */
    abstract @Nullable Posting addWaiting(@Nullable Object value, boolean limited);

    /** Returns the wait of an emitter that has found no room, which may be over already. */
    final Wait waitForRoom(@Nullable Object value) {
        RoomWait wait = new RoomWait(value);
        boolean tooLate;
        synchronized (this) {
            tooLate = ended;
            if (!tooLate) {
                waiting.add(wait);
                hasWaiting = true;
            }
        }
        if (tooLate) {
            wait.skip();
        } else {
            admit(true);
        }
        return wait;
    }

    /** Lets waiting emitters in: while there is room, or with {@code limited} false all of them. */
    final void admit(boolean limited) {
        while (hasWaiting) {
            RoomWait first;
            Posting posting;
            synchronized (this) {
                if (waiting.isEmpty() || (limited && !hasRoom())) {
                    return;
                }
                first = waiting.iterator().next();
                posting = first.start() || !first.isDone() ? addWaiting(first.value, limited) : null;
                if (posting != null && posting.outcome() == TaskQueue.Offer.FULL) {
                    return; // An emitter that had not seen hasWaiting took the room. This one stays first.
                }
                remove(first);
                first.admitted = posting != null && posting.isAccepted();
            }
            resume(first, posting);
        }
    }

    private void resume(RoomWait emitter, @Nullable Posting posting) {
        if (posting != null) {
            posting.wake();
        }
        if (posting == null || posting.isAccepted()) {
            emitter.finish(null);
        } else {
            DeliveryException why = posting.refusal();
            emitter.finish(noRoom(why));
            failWaiting(why);
        }
    }

    private synchronized void remove(RoomWait wait) {
        if (waiting.remove(wait) && waiting.isEmpty()) {
            hasWaiting = false;
        }
    }

    private synchronized List<RoomWait> takeWaiting() {
        List<RoomWait> waits = new ArrayList<>(waiting);
        waiting.clear();
        hasWaiting = false;
        return waits;
    }

    final void failWaiting(DeliveryException why) {
        takeWaiting().forEach(wait -> wait.abort(noRoom(why)));
    }

    private DeliveryException noRoom(DeliveryException why) {
        return new DeliveryException(
                "No room will come in the queue of " + outlet + ": " + why.getMessage(), why.getCause());
    }

    @Override
    public final void flush() {
        admit(false);
    }

    @Override
    public void end(boolean cancelled) {
        synchronized (this) {
            ended = true;
        }
        if (!cancelled) {
            flush(); // These values were emitted before the sender closed, so they arrive like those that found room.
        }
        for (RoomWait wait : takeWaiting()) {
            wait.skip();
            wait.finish(null); // For one that was started, and then found the room taken.
        }
    }

    /** An emitter's wait for room, with the value that it wants to add. */
    private final class RoomWait extends Wait {
        final @Nullable Object value;

        /** Whether the value has been queued. Written under the gate's lock. */
        volatile boolean admitted;

        RoomWait(@Nullable Object value) {
            super(BoundedGate.this.timeout, true);
            this.value = value;
            if (value instanceof DroppableValue droppable) {
                droppable.roomWait = this;
            }
        }

        @Override
        protected @Nullable Object target() {
            return outlet.consumer();
        }

        @Override
        protected void beforeSleep() {
            checkTargetRuns();
        }

        @Override
        protected void ended() {
            if (!admitted) {
                remove(this); // Its lock also waits for an admission that is under way.
            }
            if (failure() != null) {
                DroppableValue.claim(value);
            } else if (!admitted) {
                DroppableValue.drop(value, false); // The connection ended first, so it is not counted.
            }
        }

        @Override
        public Object source() {
            return outlet.source();
        }

        @Override
        public String toString() {
            return "room in the queue of " + outlet + ", on " + target();
        }
    }
}

package dev.signals.engine.flowcontrol;

import dev.signals.engine.objects.Posting;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The gate of {@code bounded(n, WAIT)} on a {@link LimitedOutlet}. No value is ever dropped, so the values go straight into
 * the outlet's queue, and neither side takes a lock while there is room. The gate holds only the emitters that wait, and
 * lets them in first come, first served.
 *
 * <p>No emitter waits beside free room: it sets {@link #hasWaiting} and then tries the queue again, and the consumer makes
 * room and then reads {@code hasWaiting}.
 */
final class QueueLimitGate extends Gate {
    private final LimitedOutlet limited;
    private final @Nullable Duration timeout;

    // Guarded by this.
    private final Set<Emitter> waiting = new LinkedHashSet<>(0);
    private boolean ended;

    private volatile boolean hasWaiting;

    QueueLimitGate(LimitedOutlet outlet, @Nullable Duration timeout) {
        super(outlet);
        this.limited = outlet;
        this.timeout = timeout;
    }

    @Override
    public @Nullable Wait offer(@Nullable Object value) {
        if (!hasWaiting) {
            Posting posting = outlet.offerValue(value);
            if (posting == null) {
                return null;
            }
            posting.wake();
            if (posting.isAccepted()) {
                return null;
            }
        }
        Emitter emitter = new Emitter(value);
        synchronized (this) {
            if (ended) {
                return null;
            }
            waiting.add(emitter);
            hasWaiting = true;
        }
        admit();
        return emitter;
    }

    /** Holds no value, and so returns none. It lets emitters into the room that the consumer has just made. */
    @Override
    public @Nullable Object take(@Nullable Object unused) {
        if (hasWaiting) {
            admit();
        }
        return null;
    }

    private void admit() {
        do {
            Emitter first;
            Posting posting;
            synchronized (this) {
                if (waiting.isEmpty() || !limited.hasRoom()) {
                    return;
                }
                first = waiting.iterator().next();
                first.claimed = first.claimed ? !first.isDone() : first.start();
                posting = first.claimed ? outlet.offerValue(first.value) : null;
                if (posting != null && posting.outcome() == TaskQueue.Offer.FULL) {
                    return; // An emitter that had not seen hasWaiting took the room. This one stays first.
                }
                remove(first);
            }
            if (posting != null) {
                posting.wake();
            }
            first.finish(null);
        } while (hasWaiting);
    }

    private synchronized void remove(Emitter emitter) {
        emitter.removed = true;
        if (waiting.remove(emitter) && waiting.isEmpty()) {
            hasWaiting = false;
        }
    }

    @Override
    public void tokenRejected(@Nullable Object token, WaitTarget consumer, DeliveryException why, boolean report) {
        throw new AssertionError("This gate queues no tokens");
    }

    @Override
    public void end(boolean cancelled) {
        List<Emitter> released;
        synchronized (this) {
            ended = true;
            released = new ArrayList<>(waiting);
            released.forEach(this::remove);
        }
        for (Emitter emitter : released) {
            emitter.skip();
            emitter.finish(null); // For one that was claimed.
        }
    }

    @Override
    public int size() {
        return 0;
    }

    private final class Emitter extends RoomWait {
        final @Nullable Object value;

        /** Whether the gate has started this wait. Guarded by the gate. */
        boolean claimed;

        /** Only spares {@link #ended} the lock, so a stale read does no harm. */
        boolean removed;

        Emitter(@Nullable Object value) {
            super(QueueLimitGate.this.outlet, QueueLimitGate.this.timeout);
            this.value = value;
        }

        @Override
        protected void ended() {
            if (!removed) {
                remove(this);
            }
        }
    }
}

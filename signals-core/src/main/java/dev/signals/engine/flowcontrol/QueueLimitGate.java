package dev.signals.engine.flowcontrol;

import dev.signals.engine.objects.Posting;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The gate of {@code bounded(n, WAIT)} on a {@link LimitedOutlet}. It holds no values. They go straight into the outlet's
 * queue, so neither side takes a lock while there is room.
 */
final class QueueLimitGate extends BoundedGate {
    private final LimitedOutlet queue;

    QueueLimitGate(LimitedOutlet outlet, @Nullable Duration timeout) {
        super(outlet, timeout);
        this.queue = outlet;
    }

    @Override
    public @Nullable Wait offer(@Nullable Object value) {
        if (!hasWaiting) {
            Posting posting = outlet.offerValue(value, true);
            if (posting == null) {
                return null;
            }
            posting.wake();
            if (posting.isAccepted()) {
                return null;
            }
        }
        return waitForRoom(value);
    }

    @Override
    boolean hasRoom() {
        return queue.hasRoom();
    }

    @Override
    @Nullable
    Posting addWaiting(@Nullable Object value, boolean limited) {
        return outlet.offerValue(value, limited);
    }

    /** Lets emitters into the room that the consumer has just made. */
    @Override
    public @Nullable Object take(@Nullable Object unused) {
        admit(true);
        return null;
    }

    @Override
    public void tokenRejected(@Nullable Object token, WaitTarget consumer, DeliveryException why, boolean report) {
        throw new AssertionError("This gate queues no tokens");
    }

    @Override
    public int size() {
        return 0;
    }
}

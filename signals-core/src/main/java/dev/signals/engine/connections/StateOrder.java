package dev.signals.engine.connections;

import dev.signals.engine.flowcontrol.DroppableValue;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.ThreadState;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the states that one link gets from one origin in order: a queued one is skipped if a direct call has brought a newer
 * one meanwhile. The link of a merged view has several origins, so these form a list.
 */
final class StateOrder {
    final Object origin;
    final @Nullable StateOrder next;

    /** The emits of one origin never overlap, and the calls run on one loop, so this needs no lock. */
    private int directCalls;

    StateOrder(Object origin, @Nullable StateOrder next) {
        this.origin = origin;
        this.next = next;
    }

    void countDirectCall() {
        directCalls++;
    }

    /** The target for a state that is queued now. */
    QueuedCall.Target targetFor(ReceiverLink link) {
        int directCallsBefore = directCalls;
        return new QueuedCall.Target() {
            @Override
            public void run(@Nullable Object value, LoopCore loop, ThreadState thread) {
                if (directCalls == directCallsBefore) {
                    link.run(value, loop, thread);
                } else {
                    DroppableValue.drop(value, false);
                }
            }

            @Override
            public void rejected(@Nullable Object value, LoopCore loop, DeliveryException why, boolean report) {
                link.rejected(value, loop, why, report);
            }

            @Override
            public Object source() {
                return link.handle;
            }
        };
    }
}

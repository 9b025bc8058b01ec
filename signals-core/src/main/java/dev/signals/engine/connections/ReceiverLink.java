package dev.signals.engine.connections;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.engine.flowcontrol.DroppableValue;
import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.CallTimer;
import dev.signals.engine.objects.DrainState;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.Posting;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A connection that runs its slot directly, or on the loop of its receiver. {@link BoundLink} has its lifetime. */
public final class ReceiverLink extends BoundLink implements QueuedCall.Target {
    private final boolean mayBeDirect;
    private final boolean alwaysDirect;

    /** Whether a value needs no more than a plain direct or queued call. */
    private final boolean plain;

    /** One for each origin of the states that the link has been given. Written under the list's lock. */
    private volatile @Nullable StateOrder stateOrders;

    ReceiverLink(ConnectionList list, LinkOptions given, SlotBinding bound) {
        super(list, given, bound);
        mayBeDirect = !given.alwaysQueues() && given.type != ConnectionType.BLOCKING_QUEUED;
        alwaysDirect = mayBeDirect && given.type == ConnectionType.DIRECT;
        plain = gate == null
                && ledger == null
                && given.copy == null
                && !given.singleShot
                && given.type != ConnectionType.BLOCKING_QUEUED
                && !(bound.slot instanceof ForwardingSlot)
                && !list.isQuery;
    }

    public static Connection connect(ConnectionList list, LinkOptions options, SlotBinding bound) {
        return new ReceiverLink(list, options, bound).join(bound.original, bound.key, bound.receiver, null);
    }

    /** Connects a slot whose receiver is private, so that {@code unique} must ask {@code sameSlot} about every link. */
    public static Connection connect(
            ConnectionList list, LinkOptions options, SlotBinding bound, Predicate<Link> sameSlot) {
        return new ReceiverLink(list, options, bound).join(bound.original, bound.key, null, sameSlot);
    }

    @Override
    @Nullable
    Object deliver(@Nullable Object value, boolean away) {
        return deliver(value, away, null);
    }

    @Override
    @Nullable
    Object deliverState(@Nullable Object value, Object origin) {
        return deliver(value, false, mayBeDirect && !alwaysDirect ? orderOf(origin) : null);
    }

    private StateOrder orderOf(Object origin) {
        for (StateOrder order = stateOrders; order != null; order = order.next) {
            if (order.origin == origin) {
                return order;
            }
        }
        synchronized (list) {
            StateOrder added = new StateOrder(origin, stateOrders);
            stateOrders = added;
            return added;
        }
    }

    @Override
    @Nullable
    ForwardingSlot forwarding() {
        SlotBinding bound = state == CONNECTED && mayBeDirect && !options.singleShot ? bound() : null;
        return bound != null && bound.receiver == ObjectNode.NONE && bound.slot instanceof ForwardingSlot slot
                ? slot
                : null;
    }

    private @Nullable Object deliver(@Nullable Object value, boolean away, @Nullable StateOrder order) {
        if (state != CONNECTED) {
            return null;
        }
        SlotBinding bound = bound();
        if (bound == null) {
            cancelIfCollected();
            return null;
        }
        ObjectAffinity affinity = bound.receiver.affinity();
        ThreadState here = threadIfDirect(affinity, away);
        if (here != null && plain && order == null && !alwaysDirect) {
            call(bound, value, null, here); // The commonest direct call, which a drain would let pass in any case.
        } else if (bound.receiver.drainState() != null && !passesDrain(affinity, here)) {
            return deliverInDrain(bound.receiver, value, () -> deliverWithOptions(bound, here, value, away, order));
        } else if (here == null && plain && order == null) {
            QueuedCall.post(required(bound, affinity), this, CallContext.wrap(value), true);
        } else {
            return deliverWithOptions(bound, here, value, away, order);
        }
        return null;
    }

    /** A draining receiver still takes the direct calls by which its accepted calls do their work, and {@code destroyed}. */
    private boolean passesDrain(@Nullable ObjectAffinity affinity, @Nullable ThreadState here) {
        return here != null
                && (affinity == null || affinity.core.isCurrent() || (list.owner != null && list.owner.isClosed()));
    }

    private void cancelIfCollected() {
        if (state < DETACHED) {
            cancel();
        }
    }

    /** Chooses between a direct and a queued call. Returns the calling thread's state for a direct one, else null. */
    private @Nullable ThreadState threadIfDirect(@Nullable ObjectAffinity affinity, boolean away) {
        if (!mayBeDirect) {
            return null;
        }
        if (alwaysDirect || affinity == null) {
            return ThreadState.get();
        }
        // Away from the emitter's thread, a direct call could overtake calls that the emitter has queued.
        return away ? null : affinity.core.stateIfCurrent();
    }

    private ObjectAffinity required(SlotBinding bound, @Nullable ObjectAffinity affinity) {
        if (affinity == null) {
            throw bound.receiver.noLoop("a call of " + this);
        }
        return affinity;
    }

    private @Nullable Object deliverWithOptions(
            SlotBinding bound,
            @Nullable ThreadState here,
            @Nullable Object value,
            boolean away,
            @Nullable StateOrder order) {
        if (isAnswered(value)) {
            return null;
        }
        if (here == null) {
            required(bound, bound.receiver.affinity());
            if (list.isQuery && mayBeDirect && !away) {
                throw new DeliveryException("Cannot ask " + this + ": its receiver is on another loop, and a queued"
                        + " slot cannot answer. Connect it as BLOCKING_QUEUED");
            }
        }
        return options.singleShot
                ? deliverOnce(() -> send(bound, here, value, away, order))
                : send(bound, here, value, away, order);
    }

    private @Nullable Object send(
            SlotBinding bound,
            @Nullable ThreadState here,
            @Nullable Object value,
            boolean away,
            @Nullable StateOrder order) {
        if (here == null) {
            return enqueue(value, order);
        }
        if (order != null) {
            order.countDirectCall();
        }
        if (bound.slot instanceof ForwardingSlot forwarding) {
            return forwarding.start(value, away);
        }
        call(bound, value, null, here);
        return null;
    }

    @Override
    void post(@Nullable Object value, @Nullable StateOrder order) {
        ObjectAffinity affinity = affinity();
        if (affinity != null) {
            QueuedCall.post(affinity, order != null ? order.targetFor(this) : this, value, true);
        }
    }

    @Override
    @Nullable
    BlockingCall newBlockingCall(@Nullable Object value) {
        ObjectNode receiver = receiver();
        return receiver == null ? null : new LoopBlockingCall(this, receiver, value);
    }

    @Override
    public @Nullable Posting offerValue(@Nullable Object value, boolean limited) {
        ObjectAffinity affinity = affinity();
        return affinity == null ? null : QueuedCall.offer(affinity, this, value, limited);
    }

    @Override
    public @Nullable Posting offerToken(@Nullable Object token, boolean limited) {
        ObjectAffinity affinity = affinity();
        return affinity == null ? null : QueuedCall.offer(affinity, new TokenTarget(this), token, limited);
    }

    @Override
    public void run(@Nullable Object value, LoopCore loop, ThreadState thread) {
        run(value, loop, thread, null);
    }

    /** Runs a call that was queued. A failure is thrown, unless it must be passed on inside the emitter's context. */
    void run(@Nullable Object queued, LoopCore loop, ThreadState thread, @Nullable Wait emitter) {
        SlotBinding bound = bound();
        if (bound == null || bound.receiver.isClosed()) {
            DroppableValue.drop(queued, false);
            return;
        }
        DrainState drain = bound.receiver.drainState();
        if (drain != null && drain.over) {
            drain.lostCalls.incrementAndGet();
            dropped(queued, false);
            return;
        }
        Object value = DroppableValue.unwrap(queued);
        CallTimer timer = CallTimer.start(value, this, loop);
        try {
            if (value instanceof CallContext context) {
                context.run(() -> call(bound, context.value, queued, thread), connectedAt, failure -> {
                    CallTimer.failed(timer, failure);
                    if (emitter == null || !emitter.finish(failure)) {
                        loop.report(failure, handle);
                    }
                });
            } else {
                call(bound, value, queued, thread);
            }
        } finally {
            CallTimer.stop(timer);
            DroppableValue.drop(queued, false); // If the slot never got it.
        }
    }

    /**
     * Runs the slot, with the thread marked for {@code sender()} and for {@link RunningCallsWait}.
     *
     * @param queued what the value was queued as; null for a direct call
     */
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    private void call(SlotBinding bound, @Nullable Object value, @Nullable Object queued, ThreadState thread) {
        int depth = thread.push(handle);
        try {
            if (state != CANCELLED && DroppableValue.claim(queued)) {
                bound.slot.accept(value);
            }
        } finally {
            thread.popTo(depth);
            if (state == CANCELLED) {
                notifyWaits();
            }
        }
    }

    @Override
    public void rejected(@Nullable Object value, LoopCore loop, DeliveryException why, boolean report) {
        ObjectNode receiver = receiver();
        if (receiver != null && !receiver.isClosed()) { // A detached link is not told that its receiver has closed.
            undelivered(value, loop, why, report);
        } else {
            DroppableValue.drop(value, false);
        }
    }

    @Override
    @Nullable
    Object runningCall(Thread caller, @Nullable WaitTarget own) {
        return ThreadState.findInside(handle, caller);
    }

    @Override
    boolean isDirectOn(LoopCore loop) {
        ObjectAffinity affinity = affinity();
        return mayBeDirect && isConnected() && (alwaysDirect || affinity == null || affinity.core == loop);
    }
}

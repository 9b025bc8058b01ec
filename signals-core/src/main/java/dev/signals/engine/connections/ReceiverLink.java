package dev.signals.engine.connections;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.engine.flowcontrol.Gate;
import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.CallTimer;
import dev.signals.engine.objects.Dependent;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.Posting;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A connection that runs its slot directly, or on the loop of its receiver. */
public final class ReceiverLink extends TrackedLink implements QueuedCall.Target, Dependent {
    private static final AtomicReferenceFieldUpdater<ReceiverLink, SlotBinding> BINDING =
            AtomicReferenceFieldUpdater.newUpdater(ReceiverLink.class, SlotBinding.class, "binding");

    private final boolean mayBeDirect;
    private final boolean alwaysDirect;

    /** Whether a value needs no more than a plain direct or queued call. */
    private final boolean plain;

    /** Recognises the receiver after a cancel has let go of it. */
    private final int receiverId;

    /** Null once cancelled, and while a weak link is connected. */
    private volatile @Nullable SlotBinding binding;

    /** A weak link's way to its binding, while it is connected. */
    private final @Nullable WeakReference<WeakEntry> weakEntry;

    /** On a signal that carries state, the number of direct calls so far. Its emits never overlap, so it needs no lock. */
    private int directCalls;

    ReceiverLink(ConnectionList list, LinkOptions given, SlotBinding bound) {
        super(list, given);
        given.check(list, bound.receiver != ObjectNode.NONE);
        bound.key = given.key;
        receiverId = bound.receiver.id;
        mayBeDirect = !given.alwaysQueues() && given.type != ConnectionType.BLOCKING_QUEUED;
        alwaysDirect = mayBeDirect && given.type == ConnectionType.DIRECT;
        plain = gate == null
                && given.copy == null
                && !given.singleShot
                && given.type != ConnectionType.BLOCKING_QUEUED
                && !(bound.slot instanceof ForwardingSlot)
                && !list.isQuery
                && !mayBeOvertaken();
        bound.weakEntry = given.weak ? new WeakEntry(this, bound) : null;
        weakEntry = given.weak ? new WeakReference<>(bound.weakEntry) : null;
        BINDING.lazySet(this, bound);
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
        if (!plain) {
            return deliverWithOptions(bound, affinity, here, value, away);
        }
        if (here != null) {
            call(bound, value, here);
        } else {
            QueuedCall.post(required(bound, affinity), this, CallContext.wrap(value), true);
        }
        return null;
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
            @Nullable ObjectAffinity affinity,
            @Nullable ThreadState here,
            @Nullable Object value,
            boolean away) {
        if (isAnswered(value)) {
            return null;
        }
        if (here == null) {
            required(bound, affinity);
            if (list.isQuery && mayBeDirect && !away) {
                throw new DeliveryException("Cannot ask " + this + ": its receiver is on another loop, and a queued"
                        + " slot cannot answer. Connect it as BLOCKING_QUEUED");
            }
        }
        return options.singleShot ? deliverOnce(() -> send(bound, here, value, away)) : send(bound, here, value, away);
    }

    private @Nullable Object send(SlotBinding bound, @Nullable ThreadState here, @Nullable Object value, boolean away) {
        if (here == null) {
            return enqueue(value);
        }
        if (mayBeOvertaken()) {
            directCalls++;
        }
        if (bound.slot instanceof ForwardingSlot forwarding) {
            return forwarding.start(value, away);
        }
        call(bound, value, here);
        return null;
    }

    /** Whether a queued state can be overtaken by a direct call with a newer one. */
    private boolean mayBeOvertaken() {
        return list.carriesState && mayBeDirect && !alwaysDirect;
    }

    private @Nullable ObjectAffinity affinity() {
        SlotBinding bound = bound();
        return bound == null ? null : bound.receiver.affinity();
    }

    @Override
    void post(@Nullable Object value) {
        ObjectAffinity affinity = affinity();
        if (affinity != null) {
            QueuedCall.post(affinity, mayBeOvertaken() ? new StateTarget(directCalls) : this, value, true);
        }
    }

    @Override
    @Nullable
    BlockingCall newBlockingCall(@Nullable Object value) {
        ObjectNode receiver = receiver();
        return receiver == null ? null : new LoopBlockingCall(this, receiver, value);
    }

    @Override
    public @Nullable Posting offerValue(@Nullable Object value) {
        ObjectAffinity affinity = affinity();
        return affinity == null ? null : QueuedCall.offer(affinity, this, value, true);
    }

    @Override
    public @Nullable Posting offerToken(@Nullable Object token, boolean limited) {
        ObjectAffinity affinity = affinity();
        return affinity == null ? null : QueuedCall.offer(affinity, new TokenTarget(), token, limited);
    }

    @Override
    public @Nullable WaitTarget consumer() {
        ObjectAffinity affinity = affinity();
        return affinity == null ? null : affinity.core;
    }

    @Override
    public void run(@Nullable Object value, LoopCore loop, ThreadState thread) {
        run(value, loop, thread, null);
    }

    /** Runs a call that was queued. A failure is thrown, unless it must be passed on inside the emitter's context. */
    void run(@Nullable Object value, LoopCore loop, ThreadState thread, @Nullable Wait emitter) {
        SlotBinding bound = bound();
        if (bound == null || bound.receiver.isClosed()) {
            return;
        }
        CallTimer timer = CallTimer.start(value, this, loop);
        try {
            if (value instanceof CallContext context) {
                context.run(() -> call(bound, context.value, thread), connectedAt, failure -> {
                    CallTimer.failed(timer, failure);
                    if (emitter == null || !emitter.finish(failure)) {
                        loop.report(failure, handle);
                    }
                });
            } else {
                call(bound, value, thread);
            }
        } finally {
            CallTimer.stop(timer);
        }
    }

    /** Runs the slot, with the thread marked for {@code sender()} and for {@link RunningCallsWait}. */
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    private void call(SlotBinding bound, @Nullable Object value, ThreadState thread) {
        int depth = thread.push(handle);
        try {
            if (state != CANCELLED) {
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
        }
    }

    @Override
    @Nullable
    Object runningCall(Thread caller, @Nullable WaitTarget own) {
        return ThreadState.findInside(handle, caller);
    }

    private @Nullable SlotBinding bound() {
        SlotBinding bound = binding;
        if (bound != null || weakEntry == null) {
            return bound;
        }
        WeakEntry entry = weakEntry.get();
        bound = entry == null ? null : entry.binding;
        return bound != null ? bound : binding; // A detach may just have moved it back here.
    }

    @Override
    void entering() {
        SlotBinding bound = Objects.requireNonNull(binding);
        // Under the list's lock, so that a unique connect finds the link from either side.
        if (bound.weakEntry != null) {
            bound.receiver.dependents().incoming.add(bound.weakEntry);
            binding = null;
        } else if (bound.receiver != ObjectNode.NONE) {
            bound.receiver.dependents().incoming.add(handle.asEntry());
        }
        if (bound.onEnd != null) {
            list.pin(true);
        }
    }

    @Override
    void leaving(boolean wasConnected, boolean cancelled) {
        SlotBinding bound = bound();
        // From here on only queued calls hold the link, so even a weak one may hold its slot for them.
        BINDING.lazySet(this, cancelled ? null : bound);
        if (bound == null) {
            return;
        }
        if (bound.weakEntry != null) {
            bound.weakEntry.binding = null;
        }
        if (wasConnected && bound.receiver != ObjectNode.NONE && !bound.receiver.isClosed()) {
            bound.receiver.dependents().incoming.release();
        }
        if (wasConnected && bound.onEnd != null) {
            list.pin(false);
        }
    }

    @Override
    @Nullable
    Runnable endAction() {
        SlotBinding bound = bound();
        return bound == null ? null : bound.onEnd;
    }

    @Override
    public void objectClosed() {
        cancel();
    }

    /** A detached link still awaits the close if an emitter may be waiting on it, or a gate holding values. */
    @Override
    public boolean awaitsClose() {
        int now = state;
        return now < DETACHED || (now == DETACHED && (gate != null || options.type == ConnectionType.BLOCKING_QUEUED));
    }

    boolean isFor(ObjectNode object) {
        ObjectNode receiver = receiver();
        return receiver != null ? receiver == object : receiverId == object.id;
    }

    @Override
    boolean isDirectOn(LoopCore loop) {
        ObjectAffinity affinity = affinity();
        return mayBeDirect && isConnected() && (alwaysDirect || affinity == null || affinity.core == loop);
    }

    @Override
    public boolean isConnected() {
        return state < DETACHED && bound() != null;
    }

    @Override
    public @Nullable ObjectNode receiver() {
        SlotBinding bound = bound();
        return bound == null ? null : bound.receiver;
    }

    @Override
    public @Nullable Object original() {
        SlotBinding bound = bound();
        return bound == null ? null : bound.original;
    }

    @Override
    @Nullable
    Object identity() {
        SlotBinding bound = bound();
        return bound == null ? null : bound.identity();
    }

    @Override
    public @Nullable Object key() {
        SlotBinding bound = bound();
        return bound == null ? null : bound.key;
    }

    @Override
    public String toString() {
        SlotBinding bound = bound();
        if (bound != null && bound.slot instanceof Invocation) {
            return "invokeAndWait on " + bound.receiver;
        }
        boolean named = bound != null && bound.receiver != ObjectNode.NONE && !(bound.slot instanceof ForwardingSlot);
        return super.toString() + (bound != null && named ? " on " + bound.receiver : "");
    }

    /** The receiver's entry for a weak link. It alone holds the binding, so receiver and slot keep only each other alive. */
    static final class WeakEntry extends WeakReference<ReceiverLink> {
        volatile @Nullable SlotBinding binding;

        WeakEntry(ReceiverLink link, SlotBinding binding) {
            super(link);
            this.binding = binding;
        }
    }

    /** The target of a queued token, which runs the value that the gate has for it. */
    final class TokenTarget implements QueuedCall.Target {
        @Override
        public void run(@Nullable Object token, LoopCore loop, ThreadState thread) {
            Object held = Objects.requireNonNull(gate).take(token);
            if (held != null) {
                ReceiverLink.this.run(Gate.unmask(held), loop, thread);
            }
        }

        @Override
        public void rejected(@Nullable Object token, LoopCore loop, DeliveryException why, boolean report) {
            Objects.requireNonNull(gate).tokenRejected(token, loop, why, report);
        }

        @Override
        public Object source() {
            return handle;
        }
    }

    /** The target of a queued state, which is skipped if a direct call has brought a newer one meanwhile. */
    private final class StateTarget implements QueuedCall.Target {
        private final int directCallsBefore;

        StateTarget(int directCallsBefore) {
            this.directCallsBefore = directCallsBefore;
        }

        @Override
        public void run(@Nullable Object value, LoopCore loop, ThreadState thread) {
            if (directCalls == directCallsBefore) {
                ReceiverLink.this.run(value, loop, thread);
            }
        }

        @Override
        public void rejected(@Nullable Object value, LoopCore loop, DeliveryException why, boolean report) {
            ReceiverLink.this.rejected(value, loop, why, report);
        }

        @Override
        public Object source() {
            return handle;
        }
    }
}

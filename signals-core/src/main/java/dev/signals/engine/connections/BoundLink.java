package dev.signals.engine.connections;

import dev.signals.ConnectionType;
import dev.signals.engine.objects.Dependent;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.loop.waiting.WaitTarget;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The lifetime of a connection to a receiver: it holds the {@link SlotBinding}, weakly if asked to, and ends with that object. */
abstract class BoundLink extends TrackedLink implements Dependent {
    private static final AtomicReferenceFieldUpdater<BoundLink, SlotBinding> BINDING =
            AtomicReferenceFieldUpdater.newUpdater(BoundLink.class, SlotBinding.class, "binding");

    /** Recognises the receiver after a cancel has let go of it. */
    private final int receiverId;

    /** Null once cancelled, and while a weak link is connected. */
    private volatile @Nullable SlotBinding binding;

    /** A weak link's way to its binding, while it is connected. */
    private final @Nullable WeakReference<WeakEntry> weakEntry;

    BoundLink(ConnectionList list, LinkOptions given, SlotBinding bound) {
        super(list, given, null);
        given.check(list, bound.receiver != ObjectNode.NONE);
        bound.key = given.key;
        bound.onDropped = given.onDropped;
        receiverId = bound.receiver.id;
        bound.weakEntry = given.weak ? new WeakEntry(this, bound) : null;
        weakEntry = given.weak ? new WeakReference<>(bound.weakEntry) : null;
        BINDING.lazySet(this, bound);
    }

    final @Nullable ObjectAffinity affinity() {
        SlotBinding bound = bound();
        return bound == null ? null : bound.receiver.affinity();
    }

    @Override
    public final @Nullable WaitTarget consumer() {
        ObjectAffinity affinity = affinity();
        return affinity == null ? null : affinity.core;
    }

    @Override
    final @Nullable Consumer<@Nullable Object> onDropped() {
        SlotBinding bound = bound();
        return bound == null ? null : bound.onDropped;
    }

    final @Nullable SlotBinding bound() {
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

    /** A detached link still awaits the close if an emitter may be waiting on it, or it may hold values. */
    @Override
    public boolean awaitsClose() {
        int now = state;
        return now < DETACHED
                || (now == DETACHED
                        && (gate != null || ledger != null || options.type == ConnectionType.BLOCKING_QUEUED));
    }

    boolean isFor(ObjectNode object) {
        ObjectNode receiver = receiver();
        return receiver != null ? receiver == object : receiverId == object.id;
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
    static final class WeakEntry extends WeakReference<BoundLink> {
        volatile @Nullable SlotBinding binding;

        WeakEntry(BoundLink link, SlotBinding binding) {
            super(link);
            this.binding = binding;
        }
    }
}

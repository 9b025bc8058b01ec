package dev.signals;

import dev.signals.engine.connections.ConnectionList;
import dev.signals.engine.connections.DirectLink;
import dev.signals.engine.connections.Emission;
import dev.signals.engine.connections.Link;
import dev.signals.engine.connections.LinkSnapshot;
import dev.signals.engine.connections.ReceiverLink;
import dev.signals.engine.connections.SlotBinding;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Checks;
import dev.signals.spi.Engine;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The methods for connecting and disconnecting slots of type {@code S}, which every signal and query has.
 *
 * <p>Any thread may call these methods at any time, slots included, and none waits, but see {@link Emitter#whileConnected}. Slots run by priority and then in connection order; one
 * connected during an emit is not called by it. Connecting to or from a closed object gives a connection that is not
 * connected.
 */
public abstract class Connectable<S> {
    private static final AtomicReferenceFieldUpdater<Connectable<?>, LinkSnapshot> SNAPSHOT = updater();

    static {
        Engine unused = new CoreEngine();
    }

    final @Nullable ObjectNode owner;
    final @Nullable String name;

    /** The links that an emit visits; null until the first connect. It is kept here so that an emit finds it at once. */
    volatile @Nullable LinkSnapshot snapshot;

    Connectable(@Nullable SignalObject owner, @Nullable String name) {
        this.owner = owner == null ? null : SignalObject.nodeOf(owner, "owner");
        this.name = name;
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private static AtomicReferenceFieldUpdater<Connectable<?>, LinkSnapshot> updater() {
        return (AtomicReferenceFieldUpdater)
                AtomicReferenceFieldUpdater.newUpdater(Connectable.class, LinkSnapshot.class, "snapshot");
    }

    /** Turns a slot into one that takes the packed arguments. */
    abstract Slot<?> unpacking(S slot);

    /** Connects a slot that runs on the emitting thread, until it is disconnected or the sender closes. */
    public final Connection connect(S slot) {
        Slot<@Nullable Object> body = payloadSlot(slot);
        return DirectLink.connect(list(), slot, body);
    }

    /** Connects an {@link ConnectionType#AUTO} slot, which also ends when {@code receiver} closes. */
    public final Connection connect(SignalObject receiver, S slot) {
        return connect(receiver, ConnectionType.AUTO, slot);
    }

    /** Connects a slot of that type, which also ends when {@code receiver} closes. */
    public final Connection connect(SignalObject receiver, ConnectionType type, S slot) {
        return connect(receiver, ConnectOptions.of(type), slot);
    }

    /**
     * Connects a slot with options, which also ends when {@code receiver} closes.
     *
     * @throws IllegalArgumentException if the options contradict each other
     */
    public final Connection connect(SignalObject receiver, ConnectOptions options, S slot) {
        return ReceiverLink.connect(
                list(),
                ConnectOptions.valuesOf(options),
                new SlotBinding(SignalObject.nodeOf(receiver, "receiver"), slot, payloadSlot(slot), null));
    }

    /**
     * Connects a direct slot with options and no receiver.
     *
     * @throws IllegalArgumentException if the options queue or are weak, which needs a receiver
     */
    public final Connection connectWith(ConnectOptions options, S slot) {
        return ReceiverLink.connect(
                list(),
                ConnectOptions.valuesOf(options),
                new SlotBinding(ObjectNode.NONE, slot, payloadSlot(slot), null));
    }

    /**
     * Ends every connection to this slot, whatever its receiver. Java references to the same method of the same object
     * are the same slot.
     *
     * @return whether there was one
     */
    public final boolean disconnect(S slot) {
        return disconnectMatching(null, Link.hasSlot(Checks.notNull(slot, "slot")));
    }

    /** Ends the connections to this slot of this receiver, and returns whether there was one. */
    public final boolean disconnect(SignalObject receiver, S slot) {
        return disconnectMatching(
                SignalObject.nodeOf(receiver, "receiver"), Link.hasSlot(Checks.notNull(slot, "slot")));
    }

    /** Ends every connection to this receiver, and returns whether there was one. */
    public final boolean disconnectFrom(SignalObject receiver) {
        return disconnectMatching(SignalObject.nodeOf(receiver, "receiver"), link -> true);
    }

    /** Ends every connection that was given this {@link ConnectOptions#key}, and returns whether there was one. */
    public final boolean disconnectKey(Object key) {
        Checks.notNull(key, "key");
        return disconnectMatching(null, link -> key.equals(link.key()));
    }

    /** How many connections there are, blocked ones included. */
    public final int connectionCount() {
        LinkSnapshot seen = snapshot;
        return seen == null ? 0 : seen.list.count();
    }

    /** The signal's name if it has one, with its owner. */
    @Override
    public String toString() {
        String kind = this instanceof Query ? "query" : "signal";
        return (name != null ? kind + " '" + name + "'" : "a " + kind) + (owner != null ? " of " + owner : "");
    }

    @SuppressWarnings("unchecked")
    private Slot<@Nullable Object> payloadSlot(S slot) {
        return (Slot<@Nullable Object>) unpacking(Checks.notNull(slot, "slot"));
    }

    final boolean disconnectMatching(@Nullable ObjectNode receiver, Predicate<Link> filter) {
        LinkSnapshot seen = snapshot;
        return seen != null && Link.cancelAll(seen.linksTo(receiver), filter);
    }

    /** See {@link Engine#isLazy}. */
    boolean isLazy() {
        LinkSnapshot seen = snapshot;
        return seen != null && seen.list.isLazy();
    }

    final @Nullable SignalObject ownerObject() {
        return SignalObject.objectOf(owner);
    }

    /** Emits packed arguments, and blocks at each wait. */
    final void emitPacked(@Nullable Object value) {
        Emission.emit(snapshot, owner, value);
    }

    /** The engine's side of this signal, which is made when it is first needed. */
    final ConnectionList list() {
        LinkSnapshot seen = snapshot;
        if (seen == null) {
            ConnectionList fresh = new OwnList();
            prepare(fresh);
            SNAPSHOT.compareAndSet(this, null, fresh.open());
            seen = Objects.requireNonNull(snapshot);
        }
        return seen.list;
    }

    /** Sets up a new list, before anything can connect to it. In a race this is called for a list that is then dropped. */
    void prepare(ConnectionList list) {}

    private final class OwnList extends ConnectionList {
        OwnList() {
            super(Connectable.this.owner, Connectable.this instanceof Query);
        }

        @Override
        protected String name() {
            return name != null ? name : toString();
        }

        @Override
        public Object signal() {
            return Connectable.this;
        }

        @Override
        protected @Nullable LinkSnapshot load() {
            return snapshot;
        }

        @Override
        protected void store(LinkSnapshot next, boolean fenced) {
            if (fenced) {
                snapshot = next;
            } else {
                SNAPSHOT.lazySet(Connectable.this, next);
            }
        }
    }
}

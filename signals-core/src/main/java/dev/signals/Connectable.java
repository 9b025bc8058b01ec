package dev.signals;

import dev.signals.internal.Checks;
import dev.signals.spi.Engine;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The right to connect slots of type {@code S}: what every signal and query has.
 *
 * <p>Any thread may call these methods at any time, slots included, and none waits. Slots run in connection order; one
 * connected during an emit is not called by it. Connecting to or from a closed object gives a connection that is not
 * connected.
 */
public abstract class Connectable<S> {
    private static final AtomicReferenceFieldUpdater<Connectable<?>, ConnectionList.Snapshot> SNAPSHOT = updater();

    static {
        Engine unused = new CoreEngine();
    }

    final @Nullable SignalObject owner;
    final @Nullable String name;

    /** Null until the first connect. */
    volatile ConnectionList.@Nullable Snapshot snapshot;

    Connectable(@Nullable SignalObject owner, @Nullable String name) {
        this.owner = owner;
        this.name = name;
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private static AtomicReferenceFieldUpdater<Connectable<?>, ConnectionList.Snapshot> updater() {
        return (AtomicReferenceFieldUpdater)
                AtomicReferenceFieldUpdater.newUpdater(Connectable.class, ConnectionList.Snapshot.class, "snapshot");
    }

    /** Turns a slot into one that takes the packed arguments. */
    abstract Slot<?> unpacking(S slot);

    /** Connects a slot that runs on the emitting thread, until it is disconnected or the sender closes. */
    public final Connection connect(S slot) {
        Slot<@Nullable Object> body = payloadSlot(slot);
        ConnectionList list = list();
        DirectLink link = new DirectLink(list, slot, body);
        list.add(link, null, null);
        return link;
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
                this, options, new Binding(Checks.notNull(receiver, "receiver"), slot, payloadSlot(slot), null));
    }

    /**
     * Connects a direct slot with options and no receiver.
     *
     * @throws IllegalArgumentException if the options queue or are weak, which needs a receiver
     */
    public final Connection connectWith(ConnectOptions options, S slot) {
        return ReceiverLink.connect(this, options, new Binding(Binding.NOBODY, slot, payloadSlot(slot), null));
    }

    /**
     * Cuts every connection to this slot, whatever its receiver. Java references to the same method of the same object
     * are the same slot.
     *
     * @return whether there was one
     */
    public final boolean disconnect(S slot) {
        return disconnectMatching(null, SlotIdentity.matcher(Checks.notNull(slot, "slot")));
    }

    /** Cuts the connections to this slot of this receiver, and returns whether there was one. */
    public final boolean disconnect(SignalObject receiver, S slot) {
        return disconnectMatching(
                Checks.notNull(receiver, "receiver"), SlotIdentity.matcher(Checks.notNull(slot, "slot")));
    }

    /** Cuts every connection to this receiver, and returns whether there was one. */
    public final boolean disconnectFrom(SignalObject receiver) {
        return disconnectMatching(Checks.notNull(receiver, "receiver"), link -> true);
    }

    /** Cuts every connection that was given this {@link ConnectOptions#key}, and returns whether there was one. */
    public final boolean disconnectKey(Object key) {
        Checks.notNull(key, "key");
        return disconnectMatching(null, link -> key.equals(link.key()));
    }

    /** How many connections there are, blocked ones included. */
    public final int connectionCount() {
        ConnectionList.Snapshot seen = snapshot;
        return seen == null ? 0 : seen.list.count();
    }

    /** The signal's name if it has one, with its owner. */
    @Override
    public String toString() {
        String kind = this instanceof Query ? "query" : "signal";
        return (name != null ? kind + " '" + name + "'" : "a " + kind)
                + (owner != null ? " of " + owner.describe() : "");
    }

    @SuppressWarnings("unchecked")
    private Slot<@Nullable Object> payloadSlot(S slot) {
        return (Slot<@Nullable Object>) unpacking(Checks.notNull(slot, "slot"));
    }

    final boolean disconnectMatching(@Nullable SignalObject receiver, Predicate<Link> filter) {
        ConnectionList.Snapshot seen = snapshot;
        return seen != null && Link.cancelAll(seen.linksTo(receiver), filter);
    }

    final ConnectionList list() {
        ConnectionList.Snapshot seen = snapshot;
        if (seen == null) {
            ConnectionList list = new ConnectionList(this);
            if (owner != null) {
                // Before any link can join it, so that a close finds every link.
                owner.ties().signals.add(new WeakReference<>(list));
            }
            SNAPSHOT.compareAndSet(this, null, list.emptySnapshot());
            seen = Objects.requireNonNull(snapshot);
        }
        return seen.list;
    }

    final void publish(ConnectionList.Snapshot next) {
        SNAPSHOT.lazySet(this, next);
    }
}

package dev.signals.engine.state;

import dev.signals.Connection;
import dev.signals.Slot;
import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Headroom;
import dev.signals.internal.Platform;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The node of a property. */
public abstract class ValueNode extends StateNode {
    /** Stands for no value. It is never identical to a real one. */
    static final Object NONE = new Object();

    static {
        // A class whose initialiser overflows the stack is unusable for good, so do not leave these to a deep first
        // use.
        Class<?>[] withStaticState = {
            ThreadContext.class,
            View.class,
            Run.class,
            Snapshot.class,
            Trigger.class,
            NestedSet.class,
            CallContext.class,
            Headroom.class,
            IdentityHashMap.class,
            Collections.class,
            TreeSet.class,
            TreeMap.class
        };
        Arrays.sort(new Object[0]);
        for (Class<?> type : withStaticState) {
            Platform.initialise(type);
        }
    }

    /** The list of edges to the nodes that read this one. It is guarded by the graph's lock. */
    Edges.@Nullable Edge firstEdge;

    Edges.@Nullable Edge lastEdge;

    /** Lets {@link BatchSignals} pass each node once. It is guarded by the graph's lock. */
    long visit;

    volatile @Nullable ChangeSignal signal;

    private @Nullable Object key;
    private final @Nullable ObjectNode owner;
    private final @Nullable BiPredicate<Object, Object> equality;

    @SuppressWarnings("unchecked")
    ValueNode(Graph graph, long markedAt, @Nullable ObjectNode owner, @Nullable BiPredicate<?, ?> equality) {
        super(graph, markedAt);
        this.owner = owner;
        this.equality = (BiPredicate<Object, Object>) equality;
    }

    /** The value as the calling thread sees it, which becomes an input of the function that is running. */
    public abstract @Nullable Object get();

    /** Whether the property regards two values as the same. A {@link Failure} is the same only as itself. */
    @SuppressWarnings("NullAway") // The predicate is the property's own, and takes null if its type does.
    public final boolean same(@Nullable Object old, @Nullable Object fresh) {
        if (old == fresh) {
            return true;
        } else if (old == NONE || old instanceof Failure || fresh instanceof Failure) {
            return false;
        }
        return equality == null ? old != null && old.equals(fresh) : equality.test(old, fresh);
    }

    /** Calls {@code slot}, which messages name after {@code original}, with the present value and after each change. */
    public final Connection observe(@Nullable ReceiverChannel receiver, Slot<@Nullable Object> slot, Object original) {
        return new SlotObserver(this, receiver, slot, original).open(this, original);
    }

    /** The source that a set of this property writes, or null if it cannot be set. */
    @Nullable
    SourceNode source() {
        return null;
    }

    /** Turns an update of this property into one of its {@link #source}. */
    UnaryOperator<@Nullable Object> lift(UnaryOperator<@Nullable Object> update) {
        return update;
    }

    /** Sets the value from the present one, and returns it. The property must have a {@link #source}. */
    public @Nullable Object update(UnaryOperator<@Nullable Object> function) {
        throw new UnsupportedOperationException("A computed cannot be set");
    }

    /** Sets the value, unless it is the same as the present one. */
    public void set(@Nullable Object next) {
        update(unused -> next);
    }

    @Override
    final boolean isObserved() {
        return firstEdge != null;
    }

    @Override
    public final @Nullable ObjectNode owner() {
        return owner;
    }

    /** Whether a change at this moment is left out of the change signal. */
    final boolean isSilenced() {
        return owner != null && (owner.signalsBlocked() || owner.isClosed());
    }

    @Override
    public final @Nullable ChangeSignal signal() {
        return signal;
    }

    /** Installs the change signal unless another thread was first, and returns the one that is installed. */
    public final synchronized ChangeSignal installSignal(ChangeSignal created) {
        ChangeSignal present = signal;
        if (present != null) {
            return present;
        }
        signal = created;
        return created;
    }

    /** Stands for this node in a {@link BindingPath}, which must not keep it alive. */
    final synchronized Object key() {
        key = key != null ? key : new Object();
        return key;
    }

    final String ofOwner() {
        return owner == null ? "" : " of " + owner;
    }
}

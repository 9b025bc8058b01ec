package dev.signals.engine.connections;

import dev.signals.Connection;
import dev.signals.Slot;
import dev.signals.engine.objects.ObjectNode;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A slot that emits another signal. A direct call nests that emit in the outer one, so that both can pause. */
public final class ForwardingSlot implements Slot<@Nullable Object> {
    /** What {@link #convert} returns for a value that is not to be emitted. */
    static final Object SKIP = new Object();

    private final ConnectionList target;
    private final UnaryOperator<@Nullable Object> convert;

    /** Whether the target is a view, which treats a property's states as the property's own signal does. */
    final boolean feedsView;

    /** One revision for each property whose states have come this way. Additions are made under this object's monitor. */
    private volatile Emission.@Nullable Revision revisions;

    ForwardingSlot(ConnectionList target, UnaryOperator<@Nullable Object> convert, boolean feedsView) {
        this.feedsView = feedsView;
        this.target = target;
        this.convert = convert;
    }

    /** Connects one signal to another, which is also the connection's key unless the options give one. */
    public static Connection connect(
            ConnectionList signal,
            ObjectNode receiver,
            LinkOptions options,
            ConnectionList target,
            UnaryOperator<@Nullable Object> convert) {
        LinkOptions keyed = options.key != null ? options : options.with(next -> next.key = target.signal());
        return ReceiverLink.connect(
                signal, keyed, new SlotBinding(receiver, target, new ForwardingSlot(target, convert, false), null));
    }

    /** Emits the target as far as its first wait; see {@link Link#deliver}. */
    @Nullable
    PausedEmission start(@Nullable Object value, boolean away) {
        Object converted = convert.apply(value);
        if (converted == SKIP || (target.owner != null && target.owner.signalsBlocked())) {
            return null;
        }
        LinkSnapshot snapshot = target.snapshot();
        PausedEmission nested = away ? new PausedEmission(snapshot, converted) : null;
        if (nested != null) {
            nested.away = true;
        }
        return Emission.walk(snapshot, 0, converted, nested);
    }

    /** Emits a view with a property's state, unless converting it has already led to a newer one. */
    void forwardState(@Nullable Object value, Emission.Revision source) {
        Emission.Revision own = revisionFor(source);
        long before = own.count;
        Object converted = convert.apply(value);
        if (converted != SKIP && own.count == before) {
            Emission.emitChange(target.snapshot(), converted, own);
        }
    }

    private Emission.Revision revisionFor(Emission.Revision source) {
        for (Emission.Revision known = revisions; known != null; known = known.next) {
            if (known.source == source) {
                return known;
            }
        }
        synchronized (this) {
            Emission.Revision added = new Emission.Revision(source, revisions);
            revisions = added;
            return added;
        }
    }

    @Override
    public void accept(@Nullable Object value) {
        PausedEmission unfinished = start(value, false);
        if (unfinished != null) {
            unfinished.block();
        }
    }
}

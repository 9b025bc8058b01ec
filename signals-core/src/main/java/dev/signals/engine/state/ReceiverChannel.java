package dev.signals.engine.state;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.Slot;
import dev.signals.engine.connections.ConnectionList;
import dev.signals.engine.connections.Emission;
import dev.signals.engine.connections.LinkOptions;
import dev.signals.engine.connections.ReceiverLink;
import dev.signals.engine.connections.SlotBinding;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import org.jspecify.annotations.Nullable;

/** The receiver of an observer or an effect, with the private signal through which its calls reach that object. */
public final class ReceiverChannel {
    private static final LinkOptions AUTO = new LinkOptions(ConnectionType.AUTO);

    final ObjectNode object;
    private final ConnectionList signal;

    /** The observed property or the effect. It is set before the connection is made. */
    @Nullable
    StateNode subject;

    /** Implemented by the private signal, so that a snapshot can show the observer or effect in its place. */
    public interface Handle {
        ReceiverChannel receiver();
    }

    /** Creates a receiver that makes the one connection of {@code signal}. */
    public ReceiverChannel(ObjectNode object, ConnectionList signal) {
        this.object = object;
        this.signal = signal;
    }

    /** The observed property or the effect. */
    public @Nullable StateNode subject() {
        return subject;
    }

    /** Connects {@code body}, which messages name after {@code slot}. {@code onEnd} also runs if the object is closed. */
    Connection connect(Object slot, Slot<@Nullable Object> body, Runnable onEnd) {
        return ReceiverLink.connect(signal, AUTO, new SlotBinding(object, slot, body, onEnd));
    }

    /** Whether {@link #emit} would call the slot on this thread. */
    boolean isCurrent() {
        ObjectAffinity affinity = object.affinity();
        return affinity == null || affinity.core.stateIfCurrent() != null;
    }

    void emit(@Nullable Object value) {
        Emission.emit(signal.snapshot(), null, value);
    }
}

package dev.signals.engine.state;

import dev.signals.engine.connections.ConnectionList;
import dev.signals.engine.connections.ConnectionWatcher;
import dev.signals.engine.connections.Emission;
import dev.signals.engine.identity.SlotIdentity;
import dev.signals.engine.objects.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Joins a property's node to the connection list of its {@code changed()} signal. One thread at a time emits it. */
public final class ChangeSignal implements ConnectionWatcher, Emission.Revised {
    private final StateNode node;
    private final ConnectionList list;

    /** Counts the emits, so that an outer one can tell that a nested one has given the remaining slots a newer value. */
    private long emits;

    /** Implemented by the public signal, which is how the meta-object reaches a property's node. */
    public interface Handle {
        StateNode node();
    }

    /** Takes over a list that has no connections yet. */
    public ChangeSignal(StateNode node, ConnectionList list) {
        this.node = node;
        this.list = list;
        list.markAsCarryingState();
        list.watch(this);
    }

    /** The public signal. */
    public Object signal() {
        return list.signal();
    }

    void emit(@Nullable Object value) {
        ObjectNode owner = list.owner;
        if (owner == null || !owner.signalsBlocked()) {
            Emission.emitChange(list.snapshot(), value, this, ++emits);
        }
    }

    List<String> slotNames() {
        List<String> names = new ArrayList<>();
        list.snapshot().linksTo(null).forEach(link -> names.add(SlotIdentity.describe(link.original())));
        return names;
    }

    boolean hasConnections() {
        return !list.isEmpty();
    }

    @Override
    public long revision() {
        return emits;
    }

    @Override
    public void connectionsChanged(ConnectionList changed, boolean connected) {
        node.connectionsChanged();
    }

    @Override
    public int extraCount() {
        return node.observers().size();
    }
}

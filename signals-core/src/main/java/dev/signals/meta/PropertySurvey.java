package dev.signals.meta;

import dev.signals.Connectable;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.state.ChangeSignal;
import dev.signals.engine.state.ComputedNode;
import dev.signals.engine.state.StateListener;
import dev.signals.engine.state.StateNode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Adds to a snapshot the edges from each property to the computeds, observers and effects that read it. */
final class PropertySurvey {
    private final NodeTable table;

    PropertySurvey(NodeTable table) {
        this.table = table;
    }

    void addEdges() {
        table.furtherSignals.forEach(table::noteProperty);
        Dependencies dependencies = new Dependencies(table.properties);
        // As for connections, the owners' fields are read first, since they give the names.
        dependencies.nodes().forEach(property -> table.nodeFor(objectOf(property.owner())));
        for (StateNode property : dependencies.nodes()) {
            for (StateNode computed : dependencies.computedsOf(property)) {
                SnapshotNode from = holderOf(property);
                from.edges.add(new SnapshotEdge(nameOf(property), nameOf(computed), holderOf(computed), "input"));
            }
            for (StateListener listener : dependencies.listenersOf(property)) {
                String kind = listener.kind() + (listener.isBlocked() ? " blocked" : "");
                SnapshotNode from = holderOf(property);
                SnapshotNode to = table.nodeFor(objectOf(listener.receiver()));
                from.edges.add(
                        new SnapshotEdge(nameOf(property), NodeTable.withoutPackages(listener.codeName()), to, kind));
            }
        }
    }

    private static @Nullable Object objectOf(@Nullable ObjectNode node) {
        return node == null ? null : node.object;
    }

    private static @Nullable Connectable<?> signalOf(StateNode property) {
        ChangeSignal signal = property.signal();
        return signal == null ? null : (Connectable<?>) signal.signal();
    }

    /** The node of the object that holds or owns a property, or else one for the property itself. */
    private SnapshotNode holderOf(StateNode property) {
        Connectable<?> signal = signalOf(property);
        if (signal != null && table.isPlaced(signal)) {
            return table.senderOf(signal);
        }
        return Objects.requireNonNull(table.nodeFor(property.owner() != null ? objectOf(property.owner()) : property));
    }

    private String nameOf(StateNode property) {
        String signalName = table.fieldNameOf(signalOf(property));
        if (signalName == null) {
            return property instanceof ComputedNode ? "(a computed)" : "(a property)";
        }
        return Text.printable(PropertyReader.withoutSuffix(signalName, PropertyReader.CHANGED));
    }
}

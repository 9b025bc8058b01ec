package dev.signals.meta;

import dev.signals.Connectable;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.engine.state.ReceiverChannel;
import dev.signals.engine.state.StateNode;
import dev.signals.internal.Checks;
import dev.signals.spi.ConnectionInfo;
import dev.signals.spi.Engine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Walks the roots of a {@link Snapshot} and their connections, and fills its {@link NodeTable}. */
final class Survey {
    private final Engine engine = Engine.instance();
    private final List<SignalObject> inside = new ArrayList<>();
    private final NodeTable table = new NodeTable();

    private Survey() {}

    /** The nodes come tree by tree in depth-first order, and then the objects outside that they are connected with. */
    static NodeTable of(Object[] arguments) {
        List<Object> roots = new ArrayList<>();
        for (Object argument : arguments) {
            boolean several = argument instanceof Collection && !(argument instanceof SignalObject);
            roots.addAll(several ? (Collection<?>) argument : Collections.singleton(argument));
        }
        Survey survey = new Survey();
        Set<Object> given = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Object root : roots) {
            given.add(Checks.notNull(root, "a root"));
        }
        for (Object root : roots) {
            if (!(root instanceof SignalObject object)) {
                survey.addHolder(root instanceof Property<?> property ? property.changed() : root);
            } else if (!survey.table.has(object) && !hasAncestorIn(given, object)) {
                survey.addTree(object);
            }
        }
        survey.addConnections();
        new PropertySurvey(survey.table).addEdges();
        // A stable sort, so each signal's connections stay in the order they run.
        survey.table.nodes.forEach(node -> node.edges.sort(Comparator.comparing(edge -> edge.signal)));
        return survey.table;
    }

    private static boolean hasAncestorIn(Set<Object> roots, SignalObject object) {
        SignalObject above = object.parent();
        while (above != null && !roots.contains(above)) {
            above = above.parent();
        }
        return above != null;
    }

    private void addTree(SignalObject root) {
        Deque<SignalObject> objects = new ArrayDeque<>();
        List<@Nullable SnapshotNode> parents = new ArrayList<>();
        objects.push(root);
        parents.add(null);
        while (!objects.isEmpty()) {
            SignalObject object = objects.pop();
            SnapshotNode parent = parents.remove(parents.size() - 1);
            if (table.has(object)) {
                continue; // It got a new parent during the walk.
            }
            SnapshotNode node = table.add(object, parent, false);
            inside.add(object);
            List<SignalObject> children = object.children();
            for (int i = children.size() - 1; i >= 0; i--) {
                objects.push(children.get(i));
                parents.add(node);
            }
        }
    }

    private void addHolder(Object root) {
        List<Connectable<?>> held = new ArrayList<>();
        if (root instanceof Connectable<?> signal) {
            if (engine.ownerOf(signal) != null) {
                table.furtherSignals.add(signal); // It is shown under its owner.
                return;
            }
            held.add(signal);
        } else {
            MetaObject.of(root).model.forEachHeld(root, (signal, name) -> held.add(signal));
            if (held.isEmpty()) {
                throw new IllegalArgumentException("Cannot take a snapshot of " + Text.describe(root) + ": no field"
                        + " that its module opens holds a signal. Give SignalObjects or signals");
            }
        }
        if (!table.has(root)) {
            table.add(root, null, false);
        }
        for (Connectable<?> signal : held) {
            table.addHeld(signal, root);
        }
    }

    private void addConnections() {
        List<ConnectionInfo> connections = new ArrayList<>();
        for (ConnectionInfo info : engine.connections(inside, table.furtherSignals)) {
            StateNode subject = info.signal() instanceof ReceiverChannel.Handle handle
                    ? handle.receiver().subject()
                    : null;
            if (subject != null) {
                // The connection carries an observer's or effect's calls, and is shown as that.
                table.properties.add(subject);
            } else {
                connections.add(info);
            }
        }
        // Names come from the fields of every object at either end, so those are all read first.
        for (ConnectionInfo info : connections) {
            table.nodeFor(engine.ownerOf(info.signal()));
            table.nodeFor(info.receiver());
        }
        for (ConnectionInfo info : connections) {
            table.noteActivity(info.activity());
            Connectable<?> target = info.target();
            SnapshotNode to =
                    target != null && info.receiver() == null ? table.senderOf(target) : table.nodeFor(info.receiver());
            String slot = target != null ? "signal " + table.nameOf(target) : NodeTable.withoutPackages(info.slot());
            table.senderOf(info.signal()).edges.add(new SnapshotEdge(table.nameOf(info.signal()), slot, to, info));
        }
    }
}

package dev.signals.meta;

import dev.signals.Connectable;
import dev.signals.Property;
import dev.signals.Query;
import dev.signals.SignalObject;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.state.ChangeSignal;
import dev.signals.engine.state.ComputedNode;
import dev.signals.engine.state.ReceiverChannel;
import dev.signals.engine.state.StateListener;
import dev.signals.engine.state.StateNode;
import dev.signals.internal.Checks;
import dev.signals.loop.Loop;
import dev.signals.spi.ConnectionInfo;
import dev.signals.spi.Engine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns live objects and connections into the printable nodes and edges of a {@link Snapshot}. */
final class Survey {
    private static final Pattern PACKAGE = Pattern.compile("(?<![\\w.])[a-z][a-z0-9_.]*\\.(?=[A-Z])");

    private final Engine engine = Engine.instance();
    private final List<Node> nodes = new ArrayList<>();
    private final List<SignalObject> inside = new ArrayList<>();
    private final List<Connectable<?>> furtherSignals = new ArrayList<>();
    private final List<StateNode> properties = new ArrayList<>();

    // By identity: users' objects may define equals.
    private final IdentityHashMap<Object, Node> nodeOf = new IdentityHashMap<>();
    private final IdentityHashMap<Loop, String> loopLabels = new IdentityHashMap<>();
    private final IdentityHashMap<Connectable<?>, String> fieldNames = new IdentityHashMap<>();
    private final IdentityHashMap<Connectable<?>, Object> holders = new IdentityHashMap<>();
    private final Map<String, Integer> labelUses = new HashMap<>();

    private Survey() {}

    /** The nodes, each tree in depth-first order, and then the objects outside that they are connected with. */
    static List<Node> of(Object[] arguments) {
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
            } else if (!survey.nodeOf.containsKey(object) && !hasAncestorIn(given, object)) {
                survey.addTree(object);
            }
        }
        survey.addConnections();
        survey.addDependencies();
        // A stable sort, so each signal's connections stay in the order they run.
        survey.nodes.forEach(node -> node.edges.sort(Comparator.comparing(edge -> edge.signal)));
        return survey.nodes;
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
        List<@Nullable Node> parents = new ArrayList<>();
        objects.push(root);
        parents.add(null);
        while (!objects.isEmpty()) {
            SignalObject object = objects.pop();
            Node parent = parents.remove(parents.size() - 1);
            if (nodeOf.containsKey(object)) {
                continue; // It got a new parent during the walk.
            }
            Node node = add(object, parent, false);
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
                furtherSignals.add(signal); // It is shown under its owner.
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
        if (!nodeOf.containsKey(root)) {
            add(root, null, false);
        }
        for (Connectable<?> signal : held) {
            furtherSignals.add(signal);
            holders.putIfAbsent(signal, root);
        }
    }

    private Node add(Object object, @Nullable Node parent, boolean outside) {
        String loop = null;
        String state = "";
        if (object instanceof SignalObject live) {
            Loop home = live.loop();
            loop = home == null
                    ? null
                    : loopLabels.computeIfAbsent(home, it -> distinct(Text.printable(String.valueOf(it))));
            state = live.isClosed() ? ", closed" : live.signalsBlocked() ? ", signals blocked" : "";
        }
        String label = object instanceof StateNode
                ? withoutPackages(object.toString())
                : object instanceof Connectable ? Text.printable(object.toString()) : Text.describe(object);
        Node node = new Node(nodes.size(), distinct(label), loop, state, parent, outside);
        nodes.add(node);
        nodeOf.put(object, node);
        if (!(object instanceof StateNode)) {
            readFields(object, outside);
        }
        return node;
    }

    private void readFields(Object object, boolean outside) {
        try {
            MetaObject.of(object).model.forEachHeld(object, (signal, name) -> {
                SignalObject owner = engine.ownerOf(signal);
                // The owner's name for a signal is better than that of somebody who only refers to it.
                if (owner == object && holders.put(signal, object) != object) {
                    fieldNames.put(signal, name);
                }
                fieldNames.putIfAbsent(signal, name);
                if (!outside) {
                    noteProperty(signal);
                }
                if (owner == null && holders.putIfAbsent(signal, object) == null && !outside) {
                    furtherSignals.add(signal);
                }
            });
        } catch (LinkageError | TypeNotPresentException unreadable) {
            // A class that mentions a missing one cannot be reflected on. Its signals are shown without names.
        }
    }

    private String distinct(String label) {
        int uses = labelUses.merge(label, 1, Integer::sum);
        return uses == 1 ? label : label + " #" + uses;
    }

    private void addConnections() {
        List<ConnectionInfo> connections = new ArrayList<>();
        for (ConnectionInfo info : engine.connections(inside, furtherSignals)) {
            StateNode subject = info.signal() instanceof ReceiverChannel.Handle handle
                    ? handle.receiver().subject()
                    : null;
            if (subject != null) {
                // The connection carries an observer's or effect's calls, and is shown as that.
                properties.add(subject);
            } else {
                connections.add(info);
            }
        }
        // Names come from the fields of every object at either end, so those are all read first.
        for (ConnectionInfo info : connections) {
            nodeFor(engine.ownerOf(info.signal()));
            nodeFor(info.receiver());
        }
        for (ConnectionInfo info : connections) {
            Connectable<?> target = info.target();
            Node to = target != null && info.receiver() == null ? senderOf(target) : nodeFor(info.receiver());
            String slot = target != null ? "signal " + nameOf(target) : withoutPackages(info.slot());
            senderOf(info.signal()).edges.add(new Edge(nameOf(info.signal()), slot, to, info));
        }
    }

    private void addDependencies() {
        furtherSignals.forEach(this::noteProperty);
        Dependencies dependencies = new Dependencies(properties);
        // As for connections, the owners' fields are read first, since they give the names.
        dependencies.nodes().forEach(property -> nodeFor(objectOf(property.owner())));
        for (StateNode property : dependencies.nodes()) {
            for (StateNode computed : dependencies.computedsOf(property)) {
                Node from = holderOf(property);
                from.edges.add(new Edge(nameOf(property), nameOf(computed), holderOf(computed), "input"));
            }
            for (StateListener listener : dependencies.listenersOf(property)) {
                String kind = listener.kind() + (listener.isBlocked() ? " blocked" : "");
                Node from = holderOf(property);
                Node to = nodeFor(objectOf(listener.receiver()));
                from.edges.add(new Edge(nameOf(property), withoutPackages(listener.codeName()), to, kind));
            }
        }
    }

    private void noteProperty(Connectable<?> signal) {
        if (signal instanceof ChangeSignal.Handle handle) {
            properties.add(handle.node());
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
    private Node holderOf(StateNode property) {
        Connectable<?> signal = signalOf(property);
        if (signal != null && (holders.containsKey(signal) || nodeOf.containsKey(signal))) {
            return senderOf(signal);
        }
        return Objects.requireNonNull(nodeFor(property.owner() != null ? objectOf(property.owner()) : property));
    }

    private String nameOf(StateNode property) {
        String signalName = fieldNames.get(signalOf(property));
        if (signalName == null) {
            return property instanceof ComputedNode ? "(a computed)" : "(a property)";
        }
        return Text.printable(PropertyReader.withoutSuffix(signalName, PropertyReader.CHANGED));
    }

    private static String withoutPackages(String name) {
        return Text.printable(PACKAGE.matcher(name).replaceAll(""));
    }

    private Node senderOf(Connectable<?> signal) {
        SignalObject owner = engine.ownerOf(signal);
        Object holder = holders.getOrDefault(signal, signal);
        // An object that holds its SignalObject in a field stands for it.
        boolean standsIn = holder != signal && !(holder instanceof SignalObject);
        return Objects.requireNonNull(nodeFor(owner == null || standsIn ? holder : owner));
    }

    private @Nullable Node nodeFor(@Nullable Object object) {
        Node known = object == null ? null : nodeOf.get(object);
        return known != null || object == null ? known : add(object, null, true);
    }

    private String nameOf(Connectable<?> signal) {
        String given = engine.nameOf(signal);
        return Text.printable(
                given != null
                        ? given
                        : fieldNames.getOrDefault(signal, signal instanceof Query ? "(a query)" : "(a signal)"));
    }

    /** An object, or a signal or property that belongs to none. */
    static final class Node {
        final int id;
        final String label;
        final @Nullable String loop;
        final String state;
        final @Nullable Node parent;
        final int depth;
        final boolean outside;
        final List<Edge> edges = new ArrayList<>();

        Node(int id, String label, @Nullable String loop, String state, @Nullable Node parent, boolean outside) {
            this.id = id;
            this.label = label;
            this.loop = loop;
            this.state = state + (outside ? ", outside" : "");
            this.parent = parent;
            this.depth = parent == null ? 0 : parent.depth + 1;
            this.outside = outside;
        }
    }

    /** A connection, or what a property is an input of. */
    static final class Edge {
        final String signal;
        final String slot;
        final @Nullable Node to;
        final String options;
        final int pending;
        final long dropped;
        final boolean isConnection;

        Edge(String property, String reader, @Nullable Node to, String kind) {
            this.signal = property;
            this.slot = reader;
            this.to = to;
            this.options = kind;
            this.pending = 0;
            this.dropped = 0;
            this.isConnection = false;
        }

        Edge(String signal, String slot, @Nullable Node to, ConnectionInfo info) {
            this.signal = signal;
            this.slot = slot;
            this.to = to;
            this.options = info.options() + (info.connection().isBlocked() ? " blocked" : "");
            this.pending = info.pending();
            this.dropped = info.connection().droppedCount();
            this.isConnection = true;
        }
    }
}

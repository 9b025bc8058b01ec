package dev.signals.meta;

import dev.signals.Connectable;
import dev.signals.Query;
import dev.signals.SignalObject;
import dev.signals.engine.state.ChangeSignal;
import dev.signals.engine.state.StateNode;
import dev.signals.loop.Loop;
import dev.signals.spi.Engine;
import dev.signals.spi.LoopHosts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The nodes of a snapshot under construction, with the names that objects' fields give to their signals. */
final class NodeTable {
    private static final Pattern PACKAGE = Pattern.compile("(?<![\\w.])[a-z][a-z0-9_.]*\\.(?=[A-Z])");
    private static final Pattern TIME = Pattern.compile(" for \\d+ ms");

    final List<SnapshotNode> nodes = new ArrayList<>();

    /** The signals to show besides those that the objects inside own. */
    final List<Connectable<?>> furtherSignals = new ArrayList<>();

    /** The properties whose dependencies are shown. */
    final List<StateNode> properties = new ArrayList<>();

    private final Engine engine = Engine.instance();

    /** What is running, by its text without the time, which differs from one look to the next. */
    private final Map<String, String> activities = new LinkedHashMap<>();

    // By identity: users' objects may define equals.
    private final IdentityHashMap<Object, SnapshotNode> nodeOf = new IdentityHashMap<>();
    private final IdentityHashMap<Loop, String> loopLabels = new IdentityHashMap<>();
    private final IdentityHashMap<Connectable<?>, String> fieldNames = new IdentityHashMap<>();
    private final IdentityHashMap<Connectable<?>, Object> holders = new IdentityHashMap<>();
    private final Map<String, Integer> labelUses = new HashMap<>();

    boolean has(Object object) {
        return nodeOf.containsKey(object);
    }

    /** Whether the signal is shown under a node, as its own or one that it holds. */
    boolean isPlaced(Connectable<?> signal) {
        return holders.containsKey(signal) || has(signal);
    }

    /** Shows a signal under {@code holder}, unless it has one. */
    void addHeld(Connectable<?> signal, Object holder) {
        furtherSignals.add(signal);
        holders.putIfAbsent(signal, holder);
    }

    @Nullable
    String fieldNameOf(@Nullable Connectable<?> signal) {
        return fieldNames.get(signal);
    }

    void noteActivity(@Nullable String activity) {
        if (activity != null) {
            activities.putIfAbsent(TIME.matcher(activity).replaceAll(""), withoutPackages(activity));
        }
    }

    /** A sentence for each loop or consumer that is running a call. */
    List<String> activities() {
        return new ArrayList<>(activities.values());
    }

    SnapshotNode add(Object object, @Nullable SnapshotNode parent, boolean outside) {
        String loop = null;
        String state = "";
        if (object instanceof SignalObject live) {
            Loop home = live.loop();
            loop = home == null
                    ? null
                    : loopLabels.computeIfAbsent(home, it -> distinct(Text.printable(String.valueOf(it))));
            noteActivity(home == null ? null : LoopHosts.activity(home));
            state = live.isClosed() ? ", closed" : live.signalsBlocked() ? ", signals blocked" : "";
        }
        String label = object instanceof StateNode
                ? withoutPackages(object.toString())
                : object instanceof Connectable ? Text.printable(object.toString()) : Text.describe(object);
        SnapshotNode node = new SnapshotNode(nodes.size(), distinct(label), loop, state, parent, outside);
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

    void noteProperty(Connectable<?> signal) {
        if (signal instanceof ChangeSignal.Handle handle) {
            properties.add(handle.node());
        }
    }

    static String withoutPackages(String name) {
        return Text.printable(PACKAGE.matcher(name).replaceAll(""));
    }

    SnapshotNode senderOf(Connectable<?> signal) {
        SignalObject owner = engine.ownerOf(signal);
        Object holder = holders.getOrDefault(signal, signal);
        // An object that holds its SignalObject in a field stands for it.
        boolean standsIn = holder != signal && !(holder instanceof SignalObject);
        return Objects.requireNonNull(nodeFor(owner == null || standsIn ? holder : owner));
    }

    @Nullable
    SnapshotNode nodeFor(@Nullable Object object) {
        SnapshotNode known = object == null ? null : nodeOf.get(object);
        return known != null || object == null ? known : add(object, null, true);
    }

    String nameOf(Connectable<?> signal) {
        String given = engine.nameOf(signal);
        return Text.printable(
                given != null
                        ? given
                        : fieldNames.getOrDefault(signal, signal instanceof Query ? "(a query)" : "(a signal)"));
    }
}

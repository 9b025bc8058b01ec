package dev.signals.engine.state;

import dev.signals.engine.objects.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/** A vertex of the dependency graph: a property or a listener. Its graph's lock guards every write to these fields. */
public abstract class StateNode {
    /** The {@link #markedAt} of a node that has no edges from its inputs, and that commits therefore do not mark. */
    static final long UNLINKED = Long.MAX_VALUE;

    static final ValueNode[] NO_INPUTS = {};

    static final AtomicLongFieldUpdater<StateNode> MARKED_AT =
            AtomicLongFieldUpdater.newUpdater(StateNode.class, "markedAt");

    /** The node's graph, or one that has been joined to it. Any thread may replace it by its root. */
    volatile Graph graph;

    /** The version of the last commit that may have changed the value. */
    volatile long markedAt;

    /** What the last published run read, in order. */
    volatile ValueNode[] inputs = NO_INPUTS;

    /** The edges from {@link #inputs}, while a listener depends on this node. */
    Edges.Edge[] edges = Edges.NONE;

    /** The next node in {@link Graph#unsettled}, or this one if it is the last. It is null outside that list. */
    @Nullable
    StateNode nextUnsettled;

    StateNode(Graph graph, long markedAt) {
        this.graph = graph;
        MARKED_AT.lazySet(this, markedAt);
    }

    /** Whether the node is a listener that has not ended, or one depends on it. */
    abstract boolean isObserved();

    final Graph root() {
        Graph known = graph;
        Graph root = known.root();
        if (root != known) {
            graph = root;
        }
        return root;
    }

    /** The object that the property belongs to, or null. */
    public @Nullable ObjectNode owner() {
        return null;
    }

    /** The property's change signal, or null if there is none yet. */
    public @Nullable ChangeSignal signal() {
        return null;
    }

    /** The inputs of the function's last run, in the order that it read them. */
    public final List<StateNode> inputs() {
        return new ArrayList<>(Arrays.asList(inputs));
    }

    /** The observed computeds and the effects that read this node. */
    public final List<StateNode> dependents() {
        List<StateNode> found = Edges.targetsOf(this);
        found.removeIf(target -> target instanceof Observer);
        return found;
    }

    /** The listeners that {@code observe} has made. */
    public final List<StateListener> observers() {
        List<StateListener> found = new ArrayList<>();
        for (StateNode target : Edges.targetsOf(this)) {
            if (target instanceof SlotObserver observer) {
                found.add(observer);
            }
        }
        return found;
    }
}

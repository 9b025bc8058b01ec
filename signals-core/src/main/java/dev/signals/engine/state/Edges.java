package dev.signals.engine.state;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the edges from each observed node's inputs to that node, and marks along them. The caller holds the graph's lock. */
final class Edges {
    static final Edge[] NONE = {};

    /** How many branches a mark follows by recursion before it keeps a list. */
    private static final int DEEPEST_RECURSION = 32;

    static final class Edge {
        final ValueNode source;
        final StateNode target;

        @Nullable
        Edge previous;

        @Nullable
        Edge next;

        Edge(ValueNode source, StateNode target) {
            this.source = source;
            this.target = target;
        }
    }

    private Edges() {}

    /** Gives a node its inputs, and links or unlinks whatever becomes observed or unobserved by that. */
    static void setInputs(ThreadContext context, Graph graph, StateNode node, ValueNode[] inputs) {
        boolean observed = node.isObserved();
        node.inputs = inputs;
        if (node.nextUnsettled == null && (observed || node.edges.length > 0)) {
            node.nextUnsettled = graph.unsettled != null ? graph.unsettled : node;
            graph.unsettled = node;
        }
        settle(context, graph);
    }

    /** Works off {@link Graph#unsettled}. If an {@code Error} stops it, the next commit finishes it first. */
    static void settle(ThreadContext context, Graph graph) {
        for (StateNode node = graph.unsettled; node != null; node = graph.unsettled) {
            boolean observed = node.isObserved();
            ValueNode[] wanted = observed ? node.inputs : StateNode.NO_INPUTS;
            Edge[] old = node.edges;
            Edge[] fresh = wanted.length == 0 ? NONE : new Edge[wanted.length];
            for (int i = 0; i < fresh.length; i++) {
                fresh[i] = i < old.length && old[i].source == wanted[i] ? old[i] : new Edge(wanted[i], node);
            }
            if (node instanceof ComputedNode computed && computed.subscription != null) {
                context.defer(computed.subscription, null);
            }
            replace(graph, node, fresh, observed);
        }
    }

    /** Makes no call, so it happens whole or not at all. It adds before it removes, so an input that moves stays observed. */
    private static void replace(Graph graph, StateNode node, Edge[] fresh, boolean observed) {
        graph.unsettled = node.nextUnsettled == node ? null : node.nextUnsettled;
        node.nextUnsettled = null;
        Edge[] old = node.edges;
        for (int step = 0; step < fresh.length + old.length; step++) {
            boolean adding = step < fresh.length;
            int i = adding ? step : step - fresh.length;
            if (i < old.length && i < fresh.length && old[i] == fresh[i]) {
                continue;
            }
            Edge edge = adding ? fresh[i] : old[i];
            ValueNode source = edge.source;
            Edge before = adding ? source.lastEdge : edge.previous;
            if (before == null) {
                source.firstEdge = adding ? edge : edge.next;
            } else {
                before.next = adding ? edge : edge.next;
            }
            if (adding) {
                edge.previous = before;
                source.lastEdge = edge;
            } else if (edge.next == null) {
                source.lastEdge = before;
            } else {
                edge.next.previous = before;
            }
            boolean firstOrLast = adding ? before == null : source.firstEdge == null;
            if (firstOrLast && source instanceof ComputedNode && source.nextUnsettled == null) {
                source.nextUnsettled = graph.unsettled != null ? graph.unsettled : source;
                graph.unsettled = source;
            }
        }
        node.edges = fresh;
        if (observed == (node.markedAt == StateNode.UNLINKED)) {
            node.markedAt = observed ? graph.version : StateNode.UNLINKED;
        }
    }

    /** Marks all that depends on a node with the commit's version, and makes the listeners among it due. */
    static void mark(
            ThreadContext context, ValueNode changed, long version, @Nullable Trigger trigger, @Nullable DueList due) {
        Edge first = changed.firstEdge;
        if (first != null && first.next == null && first.target instanceof StateListener only) {
            only.markDue(context, trigger, due);
            return;
        }
        List<Edge> later = mark(context, first, version, trigger, due, null, 0);
        while (later != null && !later.isEmpty()) {
            mark(context, later.remove(later.size() - 1), version, trigger, due, later, 0);
        }
    }

    private static @Nullable List<Edge> mark(
            ThreadContext context,
            @Nullable Edge first,
            long version,
            @Nullable Trigger trigger,
            @Nullable DueList due,
            @Nullable List<Edge> postponed,
            int depth) {
        List<Edge> later = postponed;
        for (Edge edge = first; edge != null; ) {
            StateNode target = edge.target;
            edge = edge.next;
            if (!(target instanceof ComputedNode computed)) {
                ((StateListener) target).markDue(context, trigger, due);
            } else if (computed.markedAt != version) {
                StateNode.MARKED_AT.lazySet(computed, version);
                if (edge == null) {
                    edge = computed.firstEdge;
                } else if (depth < DEEPEST_RECURSION) {
                    later = mark(context, computed.firstEdge, version, trigger, due, later, depth + 1);
                } else {
                    later = later != null ? later : new ArrayList<>();
                    later.add(computed.firstEdge);
                }
            }
        }
        return later;
    }

    /** The nodes that a node's edges lead to. This method takes the lock itself. */
    static List<StateNode> targetsOf(StateNode node) {
        List<StateNode> found = new ArrayList<>();
        Graph graph = node.graph.lock();
        try {
            for (Edge edge = node instanceof ValueNode value ? value.firstEdge : null; edge != null; edge = edge.next) {
                found.add(edge.target);
            }
        } finally {
            graph.holder = 0;
        }
        return found;
    }
}

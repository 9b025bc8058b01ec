package dev.signals.engine.state;

import dev.signals.internal.Headroom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Links observed nodes to their inputs, and marks them when an input changes. No walk here recurses.
 *
 * <p>A node is <i>linked</i> while it is watched, or a linked node reads it. It then has one edge from each input of its
 * shared result, and its {@code changedAt} is at least that of each input. So a result that is not older than {@code
 * changedAt} is right at every version since, with no need to check its inputs. A source may change after a function has
 * read it and before the edge is made, which is why making an edge also takes over the input's {@code changedAt}.
 */
final class DependencyEdges {
    private static final Edge[] NONE = {};

    private DependencyEdges() {}

    /** An entry in the list of an input's dependents. */
    static final class Edge {
        final StateNode input;
        final DerivedNode target;
        final int index;

        @Nullable
        Edge previous;

        @Nullable
        Edge next;

        Edge(StateNode input, DerivedNode target, int index) {
            this.input = input;
            this.target = target;
            this.index = index;
        }
    }

    /**
     * Marks all that depends on a node as changed at a version. The caller holds the graph's lock.
     *
     * @param due gets the watched nodes among them, unless it is null
     */
    static void markDependents(StateNode changed, long version, @Nullable ReactionList due, @Nullable NestedSet cause) {
        Edge[] siblings = NONE;
        int depth = 0;
        Edge edge = changed.firstEdge;
        while (edge != null) {
            DerivedNode target = edge.target;
            Edge next = edge.next;
            if (target.changedAt < version) {
                StateNode.CHANGED_AT.lazySet(target, version);
                if (due != null && target.watched) {
                    target.setCause(cause);
                    due.add(target);
                }
                if (target.firstEdge != null) {
                    if (next != null) {
                        siblings = depth < siblings.length ? siblings : Arrays.copyOf(siblings, depth * 2 + 4);
                        siblings[depth++] = next;
                    }
                    next = target.firstEdge;
                }
            }
            edge = next != null || depth == 0 ? next : siblings[--depth];
        }
    }

    /** Starts or stops watching a node, and links or unlinks it and its inputs to match. */
    static void setWatched(DerivedNode node, boolean watched) {
        Headroom.require(); // An overflow half way would leave the edges broken.
        DependencyGraph.lock();
        try {
            node.watched = watched;
            if (watched && node.edges == null) {
                link(node);
            } else if (!watched && node.edges != null && node.firstEdge == null) {
                release(unlink(node), NONE);
            }
        } finally {
            DependencyGraph.unlock();
        }
    }

    /** Replaces a node's result by one with other inputs, and returns false if the node no longer has the expected one. */
    static boolean replaceResult(DerivedNode node, @Nullable RunResult expected, RunResult fresh) {
        DependencyGraph.lock();
        try {
            Edge[] old = node.edges;
            if (old == null) {
                return node.compareAndSetResult(expected, fresh);
            }
            Headroom.require();
            // The marks come before the result, so that whoever sees the result sees them too.
            Edge[] edges = edgesFor(node, fresh, old);
            boolean replaced = node.compareAndSetResult(expected, fresh);
            node.edges = replaced ? edges : old;
            release(replaced ? old : edges, replaced ? edges : old);
            return replaced;
        } finally {
            DependencyGraph.unlock();
        }
    }

    private static Edge[] edgesFor(DerivedNode node, RunResult fresh, Edge[] old) {
        Edge[] edges = new Edge[fresh.inputs.length];
        for (int i = 0; i < edges.length; i++) {
            StateNode input = fresh.inputs[i];
            edges[i] = i < old.length && old[i].input == input ? old[i] : addEdge(input, node, i);
            if (input instanceof DerivedNode derived && derived.edges == null) {
                link(derived);
            }
        }
        long changedAt = latestChange(fresh);
        if (node.changedAt < changedAt) {
            node.changedAt = changedAt;
            // The watched nodes above are due already, or are running and will check their mark when they finish.
            markDependents(node, changedAt, null, null);
        }
        return edges;
    }

    /** Links a node and the unlinked nodes below it. Each of those has one edge, which is the way back up. */
    private static void link(DerivedNode root) {
        DerivedNode node = root;
        int index = 0;
        while (true) {
            RunResult result = node.result;
            StateNode[] inputs = result == null ? RunResult.NO_INPUTS : result.inputs;
            if (node.edges == null) {
                node.edges = inputs.length == 0 ? NONE : new Edge[inputs.length];
            }
            if (index < inputs.length) {
                StateNode input = inputs[index];
                node.edges[index] = addEdge(input, node, index);
                index++;
                if (input instanceof DerivedNode derived && derived.edges == null) {
                    node = derived;
                    index = 0;
                }
                continue;
            }
            StateNode.CHANGED_AT.lazySet(node, result == null ? DependencyGraph.version() : latestChange(result));
            if (node == root) {
                return;
            }
            Edge up = Objects.requireNonNull(node.firstEdge);
            node = up.target;
            index = up.index + 1;
        }
    }

    private static long latestChange(RunResult result) {
        long latest = result.version;
        for (StateNode input : result.inputs) {
            latest = Math.max(latest, input.changedAt);
        }
        return Math.min(latest, DependencyGraph.version());
    }

    private static Edge addEdge(StateNode input, DerivedNode target, int index) {
        Edge edge = new Edge(input, target, index);
        edge.previous = input.lastEdge;
        if (input.lastEdge == null) {
            input.firstEdge = edge;
        } else {
            input.lastEdge.next = edge;
        }
        input.lastEdge = edge;
        return edge;
    }

    /** Removes the edges that are not among those to keep, and unlinks each node that nothing needs any more. */
    private static void release(Edge[] edges, Edge[] kept) {
        Deque<Edge> pending = new ArrayDeque<>();
        for (int i = 0; i < edges.length; i++) {
            if (i >= kept.length || kept[i] != edges[i]) {
                pending.push(edges[i]);
            }
        }
        while (!pending.isEmpty()) {
            Edge edge = pending.pop();
            removeEdge(edge);
            if (edge.input instanceof DerivedNode input && input.firstEdge == null && !input.watched) {
                for (Edge below : unlink(input)) {
                    pending.push(below);
                }
            }
        }
    }

    private static Edge[] unlink(DerivedNode node) {
        Edge[] edges = node.edges;
        node.edges = null;
        StateNode.CHANGED_AT.lazySet(node, StateNode.UNMARKED);
        return edges == null ? NONE : edges;
    }

    private static void removeEdge(Edge edge) {
        if (edge.previous == null) {
            edge.input.firstEdge = edge.next;
        } else {
            edge.previous.next = edge.next;
        }
        if (edge.next == null) {
            edge.input.lastEdge = edge.previous;
        } else {
            edge.next.previous = edge.previous;
        }
    }

    static List<StateNode> targetsOf(StateNode input) {
        List<StateNode> targets = new ArrayList<>();
        DependencyGraph.lock();
        try {
            for (Edge edge = input.firstEdge; edge != null; edge = edge.next) {
                targets.add(edge.target);
            }
        } finally {
            DependencyGraph.unlock();
        }
        return targets;
    }
}

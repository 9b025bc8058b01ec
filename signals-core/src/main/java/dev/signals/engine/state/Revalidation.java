package dev.signals.engine.state;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a listener that ran in a frozen view, or that has written, saw the values of the present all the same.
 * Without this, a busy writer of some other property in the graph could make it run again for ever.
 */
final class Revalidation {
    private Revalidation() {}

    /**
     * Compares a run's inputs with the present, under the lock and calling no function. The runs that it confirms on the way
     * are published, so that their nodes have the right edges.
     *
     * @param beganAt the version at which the outside sources were asked
     */
    static boolean holds(ThreadContext context, Graph graph, Run top, @Nullable Drafts drafts, long beganAt) {
        IdentityHashMap<ComputedNode, @Nullable Run> confirmed = new IdentityHashMap<>(4);
        Deque<Run.Cursor> stack = new ArrayDeque<>();
        stack.push(new Run.Cursor(null, top));
        while (true) {
            Run.Cursor at = stack.element();
            if (at.index == at.run.inputs.length) {
                if (at.node == null) {
                    return true;
                }
                confirmed.put(at.node, adopt(context, graph, at.node, at.run));
                stack.pop();
                continue;
            }
            ValueNode input = at.run.inputs[at.index];
            Object seen = at.run.seen(at.index);
            Object now = input instanceof SourceNode source ? source.value : seen;
            if (input instanceof ComputedNode node && seen != ValueNode.NONE) {
                Run run = node.last;
                run = run.isCurrent(graph.version, node.markedAt) ? run : confirmed.get(node);
                if (run == null) {
                    Run draft = drafts == null ? null : drafts.last(node);
                    run = draft != null ? draft : node.last;
                    if (run.value != seen || node.touchedAt > beganAt || confirmed.containsKey(node)) {
                        return false;
                    }
                    confirmed.put(node, null);
                    stack.push(new Run.Cursor(node, run));
                    continue;
                }
                now = run.value;
            }
            if (now != seen && seen != ValueNode.NONE) {
                return false;
            }
            at.index++;
        }
    }

    private static Run adopt(ThreadContext context, Graph graph, ComputedNode node, Run run) {
        if (run.inputs != node.inputs) {
            Edges.setInputs(context, graph, node, run.inputs);
        }
        node.keep(run.at(run.version), graph.version);
        return run;
    }
}

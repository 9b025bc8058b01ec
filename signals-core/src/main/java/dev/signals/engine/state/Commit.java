package dev.signals.engine.state;

import org.jspecify.annotations.Nullable;

/** The one way to write: lock the graph, apply a change unless it is outdated, and pass the lock to the {@link Notifier}. */
final class Commit {
    /** A set, a binding's copy, a batch, or a change of an outside source. */
    interface Change {
        /**
         * Under the lock, returns false if a value is no longer the one that it was compared with, since {@code equals} may
         * not run there. Otherwise it advances the graph, marks, and stores last, so that an overflow before then changes nothing.
         *
         * @param due takes the listeners that become due; null if the caller knows them
         */
        boolean apply(
                ThreadContext context,
                Graph locked,
                @Nullable Object expected,
                @Nullable Object next,
                @Nullable Trigger trigger,
                @Nullable DueList due);
    }

    private Commit() {}

    /** Applies a change to {@code node}, or a batch to its graph, and notifies. Returns false if it was outdated. */
    static boolean apply(
            ThreadContext context, ValueNode node, Change change, @Nullable Object expected, @Nullable Object next) {
        Trigger trigger = Trigger.of(context, node);
        View effect = context.effectView();
        if (effect != null) {
            effect.beforeOwnWrite(node, trigger);
        }
        boolean now = context.mayNotify();
        StateListener only = null;
        DueList due = null;
        Graph graph = node.graph.lock(context.id);
        try {
            if (graph.unsettled != null) {
                Edges.settle(context, graph);
            }
            Edges.Edge edge = node.firstEdge;
            boolean alone = !(change instanceof Batch);
            if (!now) {
                due = context.deferred();
            } else if (alone && edge != null && edge.next == null && edge.target instanceof StateListener listener) {
                only = listener.dueFor == context.round ? null : listener; // The common case allocates nothing.
            } else if (!alone || edge != null) {
                due = new DueList(graph.lastDueCount);
            }
            boolean applied = change.apply(context, graph, expected, next, trigger, due);
            if (applied && now && (only != null || (due != null && due.size > 0))) {
                if (due != null) {
                    graph.lastDueCount = due.size;
                }
                Notifier.run(context, graph, only, due, false);
            } else {
                graph.unlock();
            }
            return applied;
        } catch (Throwable failure) {
            if (graph.holder == context.id) {
                // The notifier never took over, so the listeners have yet to be called.
                graph.holder = 0;
                context.interruptedListener = only != null ? only : context.interruptedListener;
                if (now && due != null) {
                    due.next = context.interrupted;
                    context.interrupted = due;
                }
                context.round = context.depth == 0 ? ++context.lastRound : context.round;
            }
            throw failure;
        }
    }
}

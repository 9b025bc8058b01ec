package dev.signals.meta;

import dev.signals.SignalObject;
import dev.signals.internal.Checks;
import java.util.List;

/**
 * Who is connected to whom: object trees and their connections at one moment, with each connection's type, loop, and
 * pending and dropped calls. It also shows the computeds, effects and observers that depend on each property, as of
 * their last runs, and the calls that are running. It is immutable and holds only text, so it keeps no object alive.
 */
public final class Snapshot {
    /** Deeper objects show their depth as a number, or the text would grow with the square of it. */
    private static final int DEEPEST_INDENT = 32;

    private final List<SnapshotNode> nodes;
    private final List<String> activities;

    private Snapshot(NodeTable table) {
        this.nodes = table.nodes;
        this.activities = table.activities();
    }

    /**
     * Takes a snapshot, with the connections that come in from other objects too. Any thread may; it stops nobody and
     * waits for no loop, so while others work its parts are from slightly different moments. It takes time for each
     * pending call. A closed object has no connections.
     *
     * @param roots each a {@link SignalObject}, which brings its descendants; or a signal; or any object with signals
     *     or properties in its fields; or a collection of these
     * @throws IllegalArgumentException if a root is none of these
     */
    public static Snapshot of(Object... roots) {
        return new Snapshot(Survey.of(Checks.notNull(roots, "roots")));
    }

    /**
     * One line for each object, indented below its parent, and one for each connection or dependency that leaves it. Last
     * comes a line for each of their loops and suspending slots that is running a call, with the time so far.
     */
    public String toText() {
        StringBuilder text = new StringBuilder();
        for (SnapshotNode node : nodes) {
            if (node.outside && node.edges.isEmpty()) {
                continue;
            }
            indent(text, node.depth);
            text.append(node.depth > DEEPEST_INDENT ? "(depth " + node.depth + ") " : "")
                    .append(node.label)
                    .append(node.loop == null ? "" : " on " + node.loop)
                    .append(node.state)
                    .append('\n');
            for (SnapshotEdge edge : node.edges) {
                indent(text, node.depth + 1);
                text.append(edge.signal).append(" -> ").append(edge.slot);
                if (edge.to != null) {
                    text.append(" of ").append(edge.to.label);
                    text.append(edge.to.loop == null ? "" : " on " + edge.to.loop);
                }
                text.append(" [").append(edge.options);
                text.append(edge.isConnection ? ", " + edge.pending + " pending, " + edge.dropped + " dropped" : "");
                text.append("]\n");
            }
        }
        activities.forEach(activity -> text.append(activity).append('\n'));
        return text.toString();
    }

    private static void indent(StringBuilder text, int depth) {
        for (int i = Math.min(depth, DEEPEST_INDENT + 1); i > 0; i--) {
            text.append("  ");
        }
    }

    /** A Mermaid flowchart: a box for each loop, an arrow for each connection or dependency, a dotted line from parent to child. */
    public String toMermaid() {
        return Mermaid.draw(nodes, activities);
    }

    /** The same as {@link #toText}. */
    @Override
    public String toString() {
        return toText();
    }
}

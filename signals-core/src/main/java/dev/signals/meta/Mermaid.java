package dev.signals.meta;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Draws a snapshot as a Mermaid flowchart. Identifiers are generated, and names appear only in escaped labels. */
final class Mermaid {
    private static final String WORD_JOINER = "#8288;";

    private Mermaid() {}

    static String draw(List<SnapshotNode> nodes, List<String> activities) {
        StringBuilder out = new StringBuilder("flowchart LR\n");
        Map<String, List<SnapshotNode>> byLoop = new LinkedHashMap<>();
        boolean[] touched = new boolean[nodes.size()];
        for (SnapshotNode node : nodes) {
            touched[node.id] |= !node.outside || !node.edges.isEmpty();
            for (SnapshotEdge edge : node.edges) {
                touched[edge.to == null ? node.id : edge.to.id] = true;
            }
        }
        for (SnapshotNode node : nodes) {
            if (touched[node.id] && node.loop == null) {
                box(out, "  ", node);
            } else if (touched[node.id]) {
                byLoop.computeIfAbsent(node.loop, loop -> new ArrayList<>()).add(node);
            }
        }
        byLoop.forEach((loop, residents) -> {
            out.append("  subgraph loop" + residents.get(0).id + "[" + label(loop) + "]\n");
            residents.forEach(node -> box(out, "    ", node));
            out.append("  end\n");
        });
        int slots = 0;
        for (SnapshotNode node : nodes) {
            if (node.parent != null) {
                out.append("  n" + node.parent.id + " -.- n" + node.id + "\n");
            }
            for (SnapshotEdge edge : node.edges) {
                String how = edge.options
                        + (edge.pending > 0 ? ", " + edge.pending + " pending" : "")
                        + (edge.dropped > 0 ? ", " + edge.dropped + " dropped" : "");
                out.append("  n" + node.id + " -->|");
                if (edge.to != null) {
                    out.append(label(edge.signal, "to " + edge.slot, how) + "| n" + edge.to.id + "\n");
                } else {
                    out.append(label(edge.signal, how) + "| slot" + slots++ + "([" + label(edge.slot) + "])\n");
                }
            }
        }
        for (int i = 0; i < activities.size(); i++) {
            out.append("  running" + i + ">" + label(activities.get(i)) + "]\n");
        }
        return out.toString();
    }

    private static void box(StringBuilder out, String indent, SnapshotNode node) {
        out.append(indent + "n" + node.id + "[" + label(node.label + node.state) + "]\n");
    }

    private static String label(String... lines) {
        StringJoiner label = new StringJoiner("<br>", "\"", "\"");
        for (String line : lines) {
            label.add(escape(line));
        }
        return label.toString();
    }

    /** Keeps only what is known to be plain, since a label is read as Mermaid, as Markdown and as HTML. */
    private static String escape(String text) {
        StringBuilder out = new StringBuilder();
        for (int at = 0; at < text.length(); ) {
            int c = text.codePointAt(at);
            // Mermaid sees "direction TB" even between quotes, and Markdown gives leading spaces a meaning.
            boolean plainSpace = c == ' ' && at > 0 && !text.startsWith("direction", at - "direction".length());
            boolean insideWord = at > 0
                    && at + 1 < text.length()
                    && Character.isLetter(text.charAt(at - 1))
                    && Character.isLetter(text.charAt(at + 1));
            if (Character.isLetterOrDigit(c)
                    || plainSpace
                    || "(',".indexOf(c) >= 0
                    || (c == ')' && text.lastIndexOf('(', at) >= 0)
                    || (c == '_' && insideWord)) {
                out.appendCodePoint(c);
            } else {
                out.append('#').append(c).append(';');
            }
            // Mermaid's own stand-ins for an entity begin with these, and it replaces them in the finished picture.
            if (c == '\ufb02' || c == '\u00b6') {
                out.append(WORD_JOINER);
            }
            at += Character.charCount(c);
        }
        return out.toString();
    }
}

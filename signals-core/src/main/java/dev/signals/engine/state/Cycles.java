package dev.signals.engine.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The exceptions for a computed that reads itself or sets a property, which name the path of reads that led there. */
final class Cycles {
    private static final int MOST_NAMED = 12;

    private Cycles() {}

    /**
     * The running function has asked for a node that is waiting for that function. It gets no edge to that node, which keeps
     * the graph acyclic. It depends instead on all that was read on the way round, and so runs again when the cycle may be gone.
     */
    static IllegalStateException readsItself(Run waiting, Run reader) {
        List<Run> path = path(reader, waiting.caller);
        for (Run frame : path.subList(0, path.size() - 1)) {
            for (int i = 0; i < frame.count; i++) {
                reader.record(frame.input(i), frame.seen(i));
            }
            reader.version = Math.min(reader.version, frame.version);
        }
        return new IllegalStateException("A computed reads itself. Break the cycle, which runs through:"
                + describe(path) + "\n  and again " + waiting.value);
    }

    static IllegalStateException setInComputed(Run top, SourceNode target) {
        return new IllegalStateException("A computed sets a property, but its function must be pure. Set the property"
                + " in an effect or a slot. The path is:" + describe(path(top, null)) + "\n  which sets " + target);
    }

    private static List<Run> path(Run top, @Nullable Run below) {
        List<Run> path = new ArrayList<>();
        for (Run frame = top; frame != null && frame != below; frame = frame.caller) {
            path.add(frame);
        }
        Collections.reverse(path);
        return path;
    }

    private static String describe(List<Run> path) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < path.size(); i++) {
            if (i < MOST_NAMED / 2 || i >= path.size() - MOST_NAMED / 2) {
                text.append("\n  ").append(path.get(i).value);
            } else if (i == MOST_NAMED / 2) {
                text.append("\n  ").append(path.size() - MOST_NAMED).append(" more");
            }
        }
        return text.toString();
    }
}

package dev.signals.meta;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An object, or a signal or property that belongs to none. */
final class SnapshotNode {
    final int id;
    final String label;
    final @Nullable String loop;
    final String state;
    final @Nullable SnapshotNode parent;
    final int depth;
    final boolean outside;
    final List<SnapshotEdge> edges = new ArrayList<>();

    SnapshotNode(
            int id, String label, @Nullable String loop, String state, @Nullable SnapshotNode parent, boolean outside) {
        this.id = id;
        this.label = label;
        this.loop = loop;
        this.state = state + (outside ? ", outside" : "");
        this.parent = parent;
        this.depth = parent == null ? 0 : parent.depth + 1;
        this.outside = outside;
    }
}

package dev.signals.meta;

import dev.signals.spi.ConnectionInfo;
import org.jspecify.annotations.Nullable;

/** A connection, or what a property is an input of. */
final class SnapshotEdge {
    final String signal;
    final String slot;
    final @Nullable SnapshotNode to;
    final String options;
    final int pending;
    final long dropped;
    final boolean isConnection;

    SnapshotEdge(String property, String reader, @Nullable SnapshotNode to, String kind) {
        this.signal = property;
        this.slot = reader;
        this.to = to;
        this.options = kind;
        this.pending = 0;
        this.dropped = 0;
        this.isConnection = false;
    }

    SnapshotEdge(String signal, String slot, @Nullable SnapshotNode to, ConnectionInfo info) {
        this.signal = signal;
        this.slot = slot;
        this.to = to;
        this.options = info.options() + (info.connection().isBlocked() ? " blocked" : "");
        this.pending = info.pending();
        this.dropped = info.connection().droppedCount();
        this.isConnection = true;
    }
}

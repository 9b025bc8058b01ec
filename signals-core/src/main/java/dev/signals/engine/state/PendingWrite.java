package dev.signals.engine.state;

import org.jspecify.annotations.Nullable;

/** One source's part in a {@link Commit}. */
class PendingWrite {
    /** The {@link #expectedRevision} of a write that succeeds whatever other threads have written. */
    static final long ANY_REVISION = -1;

    final SourceNode source;

    @Nullable
    Object value;

    /** The way that the value came through bindings, or null. */
    @Nullable
    BindingPath path;

    /** The revision whose value was compared with this one. The commit fails if the source has another. */
    long expectedRevision;

    /** Whether the value differs from the source's. */
    boolean changes;

    /** The source's state before the commit locked it. */
    long stateBefore;

    /** The next write of the commit. */
    @Nullable
    PendingWrite next;

    PendingWrite(SourceNode source) {
        this.source = source;
    }
}

package dev.signals.collections;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The latest edits that led to a version of a collection. It is immutable and points only backwards, so a version that is
 * never committed leaves no trace. It names positions and no rows, so it keeps nothing alive that was removed.
 *
 * <p>It holds two chains of edits. When the recent one reaches an eighth of the collection's size, the older one is
 * dropped. A listener that missed more has to compare all rows, which are then at most eight times its missed edits.
 */
final class History {
    private static final int SHORTEST_CHAIN = 32;
    private static final int ROWS_PER_EDIT = 8;

    private final Edit recent;
    private final @Nullable Edit older;

    History() {
        this(new Edit(0, 0, 0, null), null);
    }

    private History(Edit recent, @Nullable Edit older) {
        this.recent = recent;
        this.older = older;
    }

    /** This history and one more edit, which left the collection with {@code size} rows. */
    History plus(long at, int removed, int inserted, int size) {
        return recent.length < Math.max(SHORTEST_CHAIN, size / ROWS_PER_EDIT)
                ? new History(new Edit(at, removed, inserted, recent), older)
                : new History(new Edit(at, removed, inserted, null), recent);
    }

    Edit last() {
        return recent;
    }

    /** Whether exactly one edit leads from {@code earlier} to this. */
    boolean follows(History earlier) {
        return (recent.previous == null ? older : recent.previous) == earlier.recent;
    }

    /** The edits that lead from {@code earlier} to this, in order, or null if they are not known. */
    @Nullable
    List<Edit> since(History earlier) {
        List<Edit> edits = new ArrayList<>();
        if (!collect(recent, earlier.recent, edits) && !collect(older, earlier.recent, edits)) {
            return null;
        }
        Collections.reverse(edits);
        return edits;
    }

    private static boolean collect(@Nullable Edit chain, Edit until, List<Edit> edits) {
        for (Edit edit = chain; edit != null; edit = edit.previous) {
            if (edit == until) {
                return true;
            }
            edits.add(edit);
        }
        return false;
    }

    /** Some rows were removed at a position, and others were inserted there. */
    static final class Edit {
        /** An index in a list, or the number of an entry in a map. */
        final long at;

        final int removed;
        final int inserted;
        private final int length;
        private final @Nullable Edit previous;

        private Edit(long at, int removed, int inserted, @Nullable Edit previous) {
            this.at = at;
            this.removed = removed;
            this.inserted = inserted;
            this.length = previous == null ? 1 : previous.length + 1;
            this.previous = previous;
        }
    }
}

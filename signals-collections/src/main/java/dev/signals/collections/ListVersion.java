package dev.signals.collections;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pcollections.PVector;
import org.pcollections.TreePVector;

/**
 * The contents of a {@link StateList} at one moment. An edit gives a new version, or this one if it changes nothing, so
 * versions are compared by identity.
 */
final class ListVersion<E extends @Nullable Object> {
    private final PVector<Row<E>> rows;
    final History history;

    /** The row at the index of the last edit, if known. Each listener reads it, and is spared the walk down the tree. */
    private final @Nullable Row<E> edited;

    ListVersion(List<Row<E>> rows) {
        this(TreePVector.from(rows), new History(), null);
    }

    private ListVersion(PVector<Row<E>> rows, History history, @Nullable Row<E> edited) {
        this.rows = rows;
        this.history = history;
        this.edited = edited;
    }

    int size() {
        return rows.size();
    }

    Row<E> row(int index) {
        return edited != null && index == history.last().at ? edited : rows.get(Checks.index(index, size()));
    }

    /** The index of a row, or -1. The search spreads out from where the row was last seen. */
    int find(long id, int near) {
        int size = size();
        for (int above = Math.min(near, size), below = above - 1; above < size || below >= 0; above++, below--) {
            if (above < size && rows.get(above).id == id) {
                return above;
            }
            if (below >= 0 && rows.get(below).id == id) {
                return below;
            }
        }
        return -1;
    }

    /** Gives {@code present}, which is the row at that index, another value. */
    ListVersion<E> set(int index, Row<E> present, E value) {
        return Objects.equals(present.value, value) ? this : put(index, new Row<>(present.id, value));
    }

    ListVersion<E> put(int index, Row<E> row) {
        return after(rows.with(index, row), index, 1, 1, row);
    }

    ListVersion<E> insert(int index, List<Row<E>> added) {
        if (added.isEmpty()) {
            return this;
        }
        PVector<Row<E>> next = index == size() ? rows.plusAll(added) : rows.plusAll(index, added);
        return after(next, index, 0, added.size(), added.get(0));
    }

    ListVersion<E> remove(int index) {
        return after(rows.minus(index), index, 1, 0, null);
    }

    ListVersion<E> replaceWith(List<Row<E>> others) {
        boolean same = others.size() == size();
        for (int i = 0; same && i < others.size(); i++) {
            same = Objects.equals(rows.get(i).value, others.get(i).value);
        }
        return same ? this : new ListVersion<>(others);
    }

    private ListVersion<E> after(PVector<Row<E>> next, int index, int removed, int inserted, @Nullable Row<E> first) {
        return new ListVersion<>(next, history.plus(index, removed, inserted, next.size()), first);
    }
}

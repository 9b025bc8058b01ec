package dev.signals.collections;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One operation on a {@link StateList}, as the function of an {@code update}.
 *
 * <p>If another thread writes first, the function runs again. Before the operation has returned, it just starts afresh. At
 * the end of a batch it is too late for that: the caller of {@code remove(0)} has been told which row went, and index 0 may
 * by now be another. So an edit by index notes the ids of its rows, and {@link #replay} finds them wherever they are.
 */
abstract class ListEdit<E extends @Nullable Object> implements UnaryOperator<ListVersion<E>> {
    /** Whether the caller has its result. */
    boolean returned;

    /** By how many rows the list grew. */
    int growth;

    @Override
    public final ListVersion<E> apply(ListVersion<E> list) {
        ListVersion<E> next = returned ? replay(list) : run(list);
        growth = next.size() - list.size();
        return next;
    }

    abstract ListVersion<E> run(ListVersion<E> list);

    ListVersion<E> replay(ListVersion<E> list) {
        return run(list);
    }

    /** An edit that names no index, and so does the same each time. */
    static final class Whole<E extends @Nullable Object> extends ListEdit<E> {
        private final UnaryOperator<ListVersion<E>> function;

        Whole(UnaryOperator<ListVersion<E>> function) {
            this.function = function;
        }

        @Override
        ListVersion<E> run(ListVersion<E> list) {
            return function.apply(list);
        }
    }

    /** An edit of one row. A replay does nothing if that row has been removed. */
    abstract static class OneRow<E extends @Nullable Object> extends ListEdit<E> {
        private final int index;
        private @Nullable Row<E> row;

        OneRow(int index) {
            this.index = index;
        }

        abstract ListVersion<E> edit(ListVersion<E> list, int at, Row<E> present);

        /** The value that the row had before. */
        final E oldValue() {
            return Objects.requireNonNull(row).value;
        }

        @Override
        ListVersion<E> run(ListVersion<E> list) {
            row = list.row(index);
            return edit(list, index, row);
        }

        @Override
        final ListVersion<E> replay(ListVersion<E> list) {
            int at = list.find(Objects.requireNonNull(row).id, index);
            return at < 0 ? list : edit(list, at, list.row(at));
        }
    }

    static final class Replace<E extends @Nullable Object> extends OneRow<E> {
        private final E value;

        Replace(int index, E value) {
            super(index);
            this.value = value;
        }

        @Override
        ListVersion<E> edit(ListVersion<E> list, int at, Row<E> present) {
            return list.set(at, present, value);
        }
    }

    static final class Remove<E extends @Nullable Object> extends OneRow<E> {
        Remove(int index) {
            super(index);
        }

        @Override
        ListVersion<E> edit(ListVersion<E> list, int at, Row<E> present) {
            return list.remove(at);
        }
    }

    static final class Move<E extends @Nullable Object> extends OneRow<E> {
        private final Position target;

        Move(int from, int to) {
            super(from);
            target = new Position(to);
        }

        @Override
        ListVersion<E> edit(ListVersion<E> list, int at, Row<E> present) {
            if (!returned) {
                Checks.index(target.index, list.size());
            }
            ListVersion<E> without = list.remove(at);
            int to = returned ? target.findIn(without) : target.noteIn(without);
            return to == at ? list : without.insert(to, Collections.singletonList(present));
        }
    }

    static final class Insert<E extends @Nullable Object> extends ListEdit<E> {
        private final Position position;
        private final List<Row<E>> rows;

        Insert(int index, List<Row<E>> rows) {
            this.position = new Position(index);
            this.rows = rows;
        }

        @Override
        ListVersion<E> run(ListVersion<E> list) {
            return list.insert(position.noteIn(list), rows);
        }

        @Override
        ListVersion<E> replay(ListVersion<E> list) {
            return list.insert(position.findIn(list), rows);
        }
    }

    /** An edit of the rows at some indexes, which ascend. */
    interface Bulk<E extends @Nullable Object> {
        ListVersion<E> edit(ListVersion<E> list, int[] indexes);
    }

    /** An edit of a sublist. A replay covers those of its rows that are left, and none that were inserted among them. */
    static final class Range<E extends @Nullable Object> extends ListEdit<E> {
        private final int from;
        private final long[] ids;
        private final Bulk<E> bulk;

        Range(int from, int count, Bulk<E> bulk) {
            this.from = from;
            this.ids = new long[count];
            this.bulk = bulk;
        }

        @Override
        ListVersion<E> run(ListVersion<E> list) {
            SubList.checkFits(from + ids.length, list.size());
            int[] indexes = new int[ids.length];
            for (int i = 0; i < ids.length; i++) {
                indexes[i] = from + i;
                ids[i] = list.row(from + i).id;
            }
            return bulk.edit(list, indexes);
        }

        @Override
        ListVersion<E> replay(ListVersion<E> list) {
            long[] sorted = ids.clone();
            Arrays.sort(sorted);
            return bulk.edit(
                    list,
                    IntStream.range(0, list.size())
                            .filter(index -> Arrays.binarySearch(sorted, list.row(index).id) >= 0)
                            .toArray());
        }
    }

    /** A place between rows, which a replay finds after the row that was before it. */
    private static final class Position {
        final int index;
        private long previousId;

        Position(int index) {
            this.index = index;
        }

        int noteIn(ListVersion<?> list) {
            if (Checks.position(index, list.size()) > 0) {
                previousId = list.row(index - 1).id;
            }
            return index;
        }

        int findIn(ListVersion<?> list) {
            if (index == 0) {
                return 0;
            }
            int previous = list.find(previousId, index - 1);
            return previous < 0 ? Math.min(index - 1, list.size()) : previous + 1;
        }
    }
}

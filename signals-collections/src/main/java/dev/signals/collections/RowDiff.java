package dev.signals.collections;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The calls that turn one list into another. It looks only at the n rows in their gaps, and takes n log n.
 *
 * <p>Old and new rows are paired by key. The longest series of pairs that are in the same order in both lists stays in
 * place, and the other pairs move. The calls come in three steps: removals from the end, so that their indexes are those of
 * the old list; moves; and insertions and replacements from the start, so that theirs are those of the new list.
 */
final class RowDiff<E extends @Nullable Object> {
    final List<Entry<E>> oldRows = new ArrayList<>();
    final List<Entry<E>> newRows = new ArrayList<>();

    /** A row in a gap. */
    static final class Entry<E extends @Nullable Object> {
        final E value;
        final @Nullable Object key;
        final int index;
        final int gap;

        /** The same row in the other list. */
        @Nullable
        Entry<E> partner;

        /** Whether the partner was found by key. */
        boolean keepsKey;

        /** Whether the row keeps its place among the rows outside the gaps. */
        boolean stays;

        /** Whether this new row was in the same {@link StateList} before, perhaps with another value. */
        boolean wasInList;

        /** For a row that does not stay, how many rows that stay are before it in its list. */
        int place;

        /** Whether this new row differs from its partner. */
        boolean replaced;

        Entry(E value, @Nullable Object key, int index, int gap) {
            this.value = value;
            this.key = key;
            this.index = index;
            this.gap = gap;
        }
    }

    RowDiff(List<E> before, List<E> after, List<Gap> gaps, Function<? super E, ?> key) {
        for (int number = 0; number < gaps.size(); number++) {
            Gap gap = gaps.get(number);
            read(before, gap.oldStart, gap.oldEnd, number, key, oldRows);
            read(after, gap.newStart, gap.newEnd, number, key, newRows);
        }
        if (oldRows.isEmpty() || newRows.isEmpty()) {
            return;
        }
        pairByKey();
        if (ListSnapshot.areRelated(before, after)) {
            pairById(((ListSnapshot<E>) before).version, ((ListSnapshot<E>) after).version);
        }
        markThoseThatStay();
    }

    private void read(List<E> list, int from, int to, int gap, Function<? super E, ?> key, List<Entry<E>> entries) {
        for (int index = from; index < to; index++) {
            E value = list.get(index);
            entries.add(new Entry<>(value, key.apply(value), index, gap));
        }
    }

    private void pairByKey() {
        Map<@Nullable Object, Entry<E>> byKey = new HashMap<>(2 * oldRows.size());
        oldRows.forEach(old -> byKey.putIfAbsent(old.key, old));
        newRows.forEach(entry -> pair(byKey.get(entry.key), entry, true));
    }

    /** Pairs a row whose key was changed by {@code set} with what it was. */
    private void pairById(ListVersion<E> before, ListVersion<E> after) {
        Map<Long, Entry<E>> byId = new HashMap<>(2 * oldRows.size());
        oldRows.forEach(old -> byId.put(before.row(old.index).id, old));
        for (Entry<E> entry : newRows) {
            Entry<E> old = byId.get(after.row(entry.index).id);
            entry.wasInList = old != null;
            pair(old, entry, false);
        }
    }

    private void pair(@Nullable Entry<E> old, Entry<E> entry, boolean byKey) {
        if (old != null && old.partner == null && entry.partner == null) {
            old.partner = entry;
            entry.partner = old;
            old.keepsKey = byKey;
            entry.keepsKey = byKey;
            entry.replaced = !Objects.equals(old.value, entry.value);
        }
    }

    /** Finds a longest increasing subsequence of old indexes, by patience sorting. A row that left its gap must move. */
    private void markThoseThatStay() {
        int[] lastOfLength = new int[newRows.size()];
        int[] previous = new int[newRows.size()];
        int[] oldIndexes = new int[newRows.size()];
        int longest = 0;
        for (int i = 0; i < newRows.size(); i++) {
            Entry<E> old = newRows.get(i).partner;
            if (old != null && old.gap == newRows.get(i).gap) {
                int length = Moves.countBelow(oldIndexes, longest, old.index);
                previous[i] = length == 0 ? -1 : lastOfLength[length - 1];
                lastOfLength[length] = i;
                oldIndexes[length] = old.index;
                longest = Math.max(longest, length + 1);
            }
        }
        for (int i = longest == 0 ? -1 : lastOfLength[longest - 1]; i >= 0; i = previous[i]) {
            newRows.get(i).stays = true;
            Objects.requireNonNull(newRows.get(i).partner).stays = true;
        }
    }

    /** Gives each call of {@code listener} to {@code caller}, in order. */
    void forEachCall(RowListener<E> listener, Consumer<Runnable> caller) {
        removals(listener, caller);
        Moves.forEach(movers(oldRows), movers(newRows), (from, to) -> caller.accept(() -> listener.moved(from, to)));
        arrivals(listener, caller);
    }

    private void removals(RowListener<E> listener, Consumer<Runnable> caller) {
        for (int last = oldRows.size() - 1; last >= 0; last--) {
            if (oldRows.get(last).partner == null) {
                int end = oldRows.get(last).index + 1;
                while (last > 0 && areUnpairedNeighbours(oldRows.get(last - 1), oldRows.get(last))) {
                    last--;
                }
                int start = oldRows.get(last).index;
                caller.accept(() -> listener.removed(start, end - start));
            }
        }
    }

    private void arrivals(RowListener<E> listener, Consumer<Runnable> caller) {
        for (int i = 0; i < newRows.size(); i++) {
            Entry<E> first = newRows.get(i);
            if (first.replaced) {
                caller.accept(() -> listener.replaced(first.index, first.value));
            } else if (first.partner == null) {
                List<E> rows = new ArrayList<>();
                rows.add(first.value);
                while (i + 1 < newRows.size() && areUnpairedNeighbours(newRows.get(i), newRows.get(i + 1))) {
                    rows.add(newRows.get(++i).value);
                }
                caller.accept(() -> listener.inserted(first.index, Collections.unmodifiableList(rows)));
            }
        }
    }

    private boolean areUnpairedNeighbours(Entry<E> first, Entry<E> second) {
        return first.partner == null && second.partner == null && first.index + 1 == second.index;
    }

    /** The rows that move, each with its {@link Entry#place}. */
    private List<Entry<E>> movers(List<Entry<E>> rows) {
        List<Entry<E>> movers = new ArrayList<>();
        int notStaying = 0;
        for (Entry<E> row : rows) {
            if (!row.stays) {
                row.place = row.index - notStaying++;
                if (row.partner != null) {
                    movers.add(row);
                }
            }
        }
        return movers;
    }
}

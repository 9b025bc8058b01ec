package dev.signals.collections;

import dev.signals.SignalObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tells a {@link RowListener} how each list differs from the one that it was last shown. */
final class RowFollower<E extends @Nullable Object> extends Follower<List<E>> {
    private final Function<? super E, ?> key;
    private final RowListener<E> listener;

    /** How many shown rows have each key. It finds a duplicate without a look at the rows that did not change. */
    private final Map<@Nullable Object, Integer> keyCounts = new HashMap<>();

    private List<E> shown = Collections.emptyList();

    RowFollower(SignalObject receiver, Function<? super E, ?> key, RowListener<E> listener) {
        super(receiver);
        this.key = key;
        this.listener = listener;
    }

    @Override
    List<E> stable(List<E> list) {
        List<E> rows = list instanceof LiveList<E> live ? live.snapshot() : list;
        return rows instanceof ListSnapshot ? rows : new ArrayList<>(rows);
    }

    @Override
    void show(List<E> next) {
        List<Gap> gaps = null;
        if (ListSnapshot.areRelated(shown, next)) {
            ListVersion<E> before = ((ListSnapshot<E>) shown).version;
            ListVersion<E> after = ((ListSnapshot<E>) next).version;
            if (after.history.follows(before.history) && showOneRow(after.history.last(), next)) {
                tell(listener::caughtUp);
                return;
            }
            gaps = Gap.between(before, after);
        }
        RowDiff<E> diff = new RowDiff<>(shown, next, gaps == null ? Gap.between(shown, next) : gaps, key);
        countKeys(diff, next.size());
        shown = next;
        diff.forEachCall(listener, this::tell);
        tell(listener::caughtUp);
    }

    /** The short way for the usual change, one edit of one row. It returns false, having done nothing, for any other. */
    private boolean showOneRow(History.Edit edit, List<E> next) {
        if (edit.removed > 1 || edit.inserted > 1) {
            return false;
        }
        int index = (int) edit.at;
        if (edit.inserted == 0) {
            count(key.apply(shown.get(index)), -1);
            shown = next;
            tell(() -> listener.removed(index, 1));
            return true;
        }
        E row = next.get(index);
        Object newKey = key.apply(row);
        if (edit.removed == 0) {
            if (keyCounts.putIfAbsent(newKey, 1) != null) {
                throw duplicate(newKey);
            }
            shown = next;
            tell(() -> listener.inserted(index, Collections.singletonList(row)));
            return true;
        }
        Object oldKey = key.apply(shown.get(index));
        if (!Objects.equals(oldKey, newKey)) {
            count(oldKey, -1);
            count(newKey, 1);
        }
        shown = next;
        tell(() -> listener.replaced(index, row));
        return true;
    }

    private void countKeys(RowDiff<E> diff, int rows) {
        recount(diff, 1);
        if (keyCounts.size() == rows) {
            return;
        }
        for (RowDiff.Entry<E> entry : diff.newRows) {
            if (!entry.wasInList && keyCounts.getOrDefault(entry.key, 0) > 1) {
                recount(diff, -1);
                throw duplicate(entry.key);
            }
        }
    }

    private void recount(RowDiff<E> diff, int direction) {
        recount(diff.oldRows, -direction);
        recount(diff.newRows, direction);
    }

    /** It skips the rows that keep their key, since in a long list each look-up misses the processor's cache. */
    private void recount(List<RowDiff.Entry<E>> rows, int change) {
        for (RowDiff.Entry<E> entry : rows) {
            if (!entry.keepsKey) {
                count(entry.key, change);
            }
        }
    }

    private void count(@Nullable Object rowKey, int change) {
        keyCounts.merge(rowKey, change, (present, added) -> present + added == 0 ? null : present + added);
    }

    private static IllegalArgumentException duplicate(@Nullable Object rowKey) {
        return new IllegalArgumentException("Two rows have the key '" + rowKey + "', but each row of an observed list"
                + " needs a key of its own, such as an id. If the list is between two edits, make them in one batch");
    }
}

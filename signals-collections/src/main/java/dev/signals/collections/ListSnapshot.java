package dev.signals.collections;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** A version of a {@link StateList} as an immutable list. */
final class ListSnapshot<E extends @Nullable Object> extends AbstractList<E> implements RandomAccess {
    final ListVersion<E> version;

    /** Stands for the list, whose row ids mean nothing in another. */
    private final Object origin;

    ListSnapshot(ListVersion<E> version, Object origin) {
        this.version = version;
        this.origin = origin;
    }

    /** Whether both are snapshots of one list. */
    static boolean areRelated(List<?> one, List<?> other) {
        return one instanceof ListSnapshot<?> first
                && other instanceof ListSnapshot<?> second
                && first.origin == second.origin;
    }

    @Override
    public int size() {
        return version.size();
    }

    @Override
    public E get(int index) {
        return version.row(index).value;
    }

    @Override
    public E set(int index, E row) {
        throw immutable();
    }

    @Override
    public void add(int index, E row) {
        throw immutable();
    }

    @Override
    public E remove(int index) {
        throw immutable();
    }

    private static UnsupportedOperationException immutable() {
        return new UnsupportedOperationException("A snapshot or an iterator of a StateList cannot be changed."
                + " Edit the list itself, for example with removeIf or replaceAll");
    }

    /** A property compares each snapshot with the one before, so this looks only at the rows that were edited. */
    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof ListSnapshot<?> that)) {
            return super.equals(other);
        }
        if (size() != that.size()) {
            return false;
        }
        if (differsAtLastEditOf(that) || that.differsAtLastEditOf(this)) {
            return false;
        }
        List<Gap> gaps = Gap.between(version, that.version);
        if (gaps == null) {
            gaps = Gap.between(that.version, version);
        }
        return gaps == null ? super.equals(that) : agreesIn(gaps, that);
    }

    private boolean differsAtLastEditOf(ListSnapshot<?> that) {
        long index = that.version.history.last().at;
        return index < size() && !Objects.equals(get((int) index), that.get((int) index));
    }

    /** Compares the gaps, and those rows between them that have shifted. */
    private boolean agreesIn(List<Gap> gaps, ListSnapshot<?> that) {
        int index = 0;
        for (Gap gap : gaps) {
            if (gap.oldStart == gap.newStart) {
                index = gap.newStart;
            }
            for (; index < Math.max(gap.oldEnd, gap.newEnd); index++) {
                if (!Objects.equals(get(index), that.get(index))) {
                    return false;
                }
            }
        }
        return true;
    }

    @Override
    public int hashCode() {
        return super.hashCode();
    }
}

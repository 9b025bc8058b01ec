package dev.signals.collections;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link StateList} and its sublists do alike. Each read takes one snapshot, and each edit is one {@link ListEdit}.
 * It is {@link RandomAccess} because the JDK's and Kotlin's algorithms would otherwise edit it through an iterator.
 */
abstract class LiveList<E extends @Nullable Object> implements List<E>, RandomAccess {
    final ListStore<E> store;

    LiveList(ListStore<E> store) {
        this.store = store;
    }

    /** The present rows. The read is tracked. */
    abstract List<E> snapshot();

    /** Edits all rows of this list, and returns by how many it grew. */
    abstract int editAll(ListEdit.Bulk<E> bulk);

    private int editWithFunction(ListEdit.Bulk<E> bulk) {
        return editAll((list, indexes) -> Reentry.forbid(store, () -> bulk.edit(list, indexes)));
    }

    @Override
    public boolean remove(@Nullable Object row) {
        return 0
                != editAll((list, indexes) -> {
                    for (int index : indexes) {
                        if (Objects.equals(row, list.row(index).value)) {
                            return list.remove(index);
                        }
                    }
                    return list;
                });
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        Checks.notNull(filter, "filter");
        return 0
                != editWithFunction((list, indexes) -> {
                    ListVersion<E> next = list;
                    for (int index : indexes) {
                        if (filter.test(list.row(index).value)) {
                            next = next.remove(index - (list.size() - next.size()));
                        }
                    }
                    return next;
                });
    }

    @Override
    public boolean removeAll(Collection<?> rows) {
        return removeIf(Members.<E>of(rows, row -> row));
    }

    @Override
    public boolean retainAll(Collection<?> rows) {
        return removeIf(Members.<E>of(rows, row -> row).negate());
    }

    @Override
    public void replaceAll(UnaryOperator<E> function) {
        Checks.notNull(function, "function");
        editWithFunction((list, indexes) -> {
            ListVersion<E> next = list;
            for (int index : indexes) {
                Row<E> row = list.row(index);
                next = next.set(index, row, function.apply(row.value));
            }
            return next;
        });
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // The natural order throws on a null row, as it does in any list.
    public void sort(@Nullable Comparator<? super E> order) {
        Comparator<? super E> byValue = order != null ? order : (a, b) -> ((Comparable<E>) a).compareTo(b);
        editWithFunction((list, indexes) -> {
            List<Row<E>> rows = new ArrayList<>(indexes.length);
            for (int index : indexes) {
                rows.add(list.row(index));
            }
            rows.sort((a, b) -> byValue.compare(a.value, b.value));
            ListVersion<E> next = list;
            for (int i = 0; i < indexes.length; i++) {
                if (rows.get(i) != list.row(indexes[i])) {
                    next = next.put(indexes[i], rows.get(i));
                }
            }
            return next;
        });
    }

    @Override
    public int size() {
        return snapshot().size();
    }

    @Override
    public boolean isEmpty() {
        return size() == 0;
    }

    @Override
    public E get(int index) {
        return snapshot().get(index);
    }

    @Override
    public boolean contains(@Nullable Object row) {
        return snapshot().contains(row);
    }

    @Override
    public boolean containsAll(Collection<?> rows) {
        return snapshot().containsAll(rows);
    }

    @Override
    public int indexOf(@Nullable Object row) {
        return snapshot().indexOf(row);
    }

    @Override
    public int lastIndexOf(@Nullable Object row) {
        return snapshot().lastIndexOf(row);
    }

    @Override
    public Iterator<E> iterator() {
        return snapshot().iterator();
    }

    @Override
    public ListIterator<E> listIterator() {
        return snapshot().listIterator();
    }

    @Override
    public ListIterator<E> listIterator(int index) {
        return snapshot().listIterator(index);
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(snapshot(), Spliterator.ORDERED);
    }

    @Override
    public Object[] toArray() {
        return snapshot().toArray();
    }

    @Override
    public <T extends @Nullable Object> T[] toArray(T[] array) {
        return snapshot().toArray(array);
    }

    @Override
    @SuppressWarnings("UndefinedEquals") // Both are lists.
    public boolean equals(@Nullable Object other) {
        return other == this || snapshot().equals(other instanceof LiveList<?> live ? live.snapshot() : other);
    }

    @Override
    public int hashCode() {
        return snapshot().hashCode();
    }

    @Override
    public String toString() {
        List<@Nullable Object> shown = new ArrayList<>(snapshot());
        shown.replaceAll(row -> row == this ? "(this Collection)" : row);
        return shown.toString();
    }
}

package dev.signals.collections;

import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A range of indexes in a {@link StateList}. It grows and shrinks with its own edits, and with no others. */
final class SubList<E extends @Nullable Object> extends LiveList<E> {
    private final @Nullable SubList<E> parent;
    private final int offset;
    private int size;

    SubList(ListStore<E> store, @Nullable SubList<E> parent, int offset, int size) {
        super(store);
        this.parent = parent;
        this.offset = offset;
        this.size = size;
    }

    static void checkFits(int end, int listSize) {
        if (end > listSize) {
            throw new ConcurrentModificationException(
                    "This sublist ends at index " + end + ", but its StateList has" + " shrunk to " + listSize
                            + " rows. Take the sublist from asProperty().get(), which never changes");
        }
    }

    @Override
    List<E> snapshot() {
        ListVersion<E> version = store.state.get();
        checkFits(offset + size, version.size());
        return store.snapshotOf(version).subList(offset, offset + size);
    }

    @Override
    int editAll(ListEdit.Bulk<E> bulk) {
        return run(new ListEdit.Range<>(offset, size, bulk)).growth;
    }

    private <T extends ListEdit<E>> T run(T edit) {
        store.run(edit);
        for (SubList<E> view = this; view != null; view = view.parent) {
            view.size += edit.growth;
        }
        return edit;
    }

    @Override
    public E set(int index, E row) {
        return run(new ListEdit.Replace<>(offset + Checks.index(index, size), row))
                .oldValue();
    }

    @Override
    public boolean add(E row) {
        add(size, row);
        return true;
    }

    @Override
    public void add(int index, E row) {
        run(new ListEdit.Insert<>(offset + Checks.position(index, size), store.newRow(row)));
    }

    @Override
    public boolean addAll(Collection<? extends E> rows) {
        return addAll(size, rows);
    }

    @Override
    public boolean addAll(int index, Collection<? extends E> rows) {
        return run(new ListEdit.Insert<>(offset + Checks.position(index, size), store.newRows(rows))).growth != 0;
    }

    @Override
    public E remove(int index) {
        return run(new ListEdit.Remove<E>(offset + Checks.index(index, size))).oldValue();
    }

    @Override
    public void clear() {
        removeIf(row -> true);
    }

    @Override
    public List<E> subList(int from, int to) {
        Checks.range(from, to, size);
        return new SubList<>(store, this, offset + from, to - from);
    }
}

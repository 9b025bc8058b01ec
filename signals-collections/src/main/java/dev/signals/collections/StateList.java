package dev.signals.collections;

import dev.signals.Property;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * A list that any thread may edit, and that computeds, effects and {@link Rows#observe} can follow.
 *
 * <pre>{@code
 * StateList<Order> orders = new StateList<>();
 * Property<Long> open = Property.computed(() -> orders.stream().filter(Order::isOpen).count());
 * orders.add(order); // Notifies the listeners of `open`.
 * }</pre>
 *
 * <p>A read is tracked as {@link Property#get} is. An edit is an {@code update} of one property: it is atomic, joins a
 * {@linkplain Property#batch batch}, adds no input to an effect, and notifies as a set does. No operation waits for another
 * thread. Reading or editing one row by index takes logarithmic time. Rows may be null, and should be immutable; replacing
 * a row with an equal one changes nothing.
 *
 * <p>An iterator or a stream works on an immutable snapshot, so an iterator cannot remove or set. A {@linkplain #subList
 * sublist} is live.
 *
 * <h2>Racing threads</h2>
 *
 * <p>If another thread edits first, an edit runs again, so its predicate, comparator or function must be pure. If that
 * throws, the list stays as it was. In a batch, this may happen when the batch ends. An edit by index then applies to the
 * row that it first found at that index, wherever the row has moved, and does nothing if the row has been removed. A batch
 * is not a transaction: two batches that each call {@code remove(0)} may be given the same row.
 *
 * <p>Helpers such as {@link Collections#swap} and Kotlin's {@code reverse()} make several edits. Call them in a batch.
 */
public final class StateList<E extends @Nullable Object> extends LiveList<E> implements List<E> {
    private final Property<List<E>> property;

    /** Creates an empty list. */
    public StateList() {
        this(Collections.emptyList());
    }

    /** Creates a list of {@code rows}. */
    public StateList(Collection<? extends E> rows) {
        super(new ListStore<>(rows));
        property = store.state.map(store::snapshotOf);
    }

    /** The contents as a property, which is the same on each call. Its values are immutable, and cost no copy. */
    @NullUnmarked // With a null-marked E, Kotlin compiles some callers to code that throws VerifyError.
    public @NonNull Property<@NonNull List<E>> asProperty() {
        return property;
    }

    /** Replaces all rows in one edit. {@link Rows#observe} finds by key which of them have stayed. */
    public void setAll(Collection<? extends E> rows) {
        List<Row<E>> others = store.newRows(rows);
        edit(list -> list.replaceWith(others));
    }

    /**
     * Removes the row at {@code from} and adds it at {@code to}, in one edit.
     *
     * @throws IndexOutOfBoundsException if either is not the index of a row
     */
    public void move(int from, int to) {
        store.run(new ListEdit.Move<E>(from, to));
    }

    /** Does {@link #removeIf}. Kotlin's {@code removeAll { }} calls this, in place of its own series of edits. */
    @NullUnmarked // As for asProperty.
    public boolean removeAll(@NonNull Predicate<? super E> filter) {
        return removeIf(filter);
    }

    /** Removes the rows that {@code filter} refuses, in one edit. Kotlin's {@code retainAll { }} calls this. */
    @NullUnmarked // As for asProperty.
    public boolean retainAll(@NonNull Predicate<? super E> filter) {
        return removeIf(Checks.notNull(filter, "filter").negate());
    }

    @Override
    public E set(int index, E row) {
        return store.run(new ListEdit.Replace<>(index, row)).oldValue();
    }

    @Override
    public boolean add(E row) {
        return append(store.newRow(row));
    }

    @Override
    public void add(int index, E row) {
        store.run(new ListEdit.Insert<>(index, store.newRow(row)));
    }

    @Override
    public boolean addAll(Collection<? extends E> rows) {
        return append(store.newRows(rows));
    }

    @Override
    public boolean addAll(int index, Collection<? extends E> rows) {
        return store.run(new ListEdit.Insert<>(index, store.newRows(rows))).growth != 0;
    }

    @Override
    public E remove(int index) {
        return store.run(new ListEdit.Remove<E>(index)).oldValue();
    }

    @Override
    public void clear() {
        setAll(Collections.emptyList());
    }

    /**
     * A live view of these indexes, for one thread's use. Its edits change this list, and are atomic. It does not follow
     * its rows when the list is edited in another way, and throws {@link java.util.ConcurrentModificationException} if
     * read once the list is too short for it. A computed should return a copy of it, since the view itself never changes.
     */
    @Override
    public List<E> subList(int from, int to) {
        Checks.range(from, to, Property.untracked(this::size));
        return new SubList<>(store, null, from, to - from);
    }

    @Override
    List<E> snapshot() {
        return store.snapshotOf(store.state.get());
    }

    @Override
    int editAll(ListEdit.Bulk<E> bulk) {
        return edit(list -> bulk.edit(list, IntStream.range(0, list.size()).toArray()));
    }

    private boolean append(List<Row<E>> rows) {
        return edit(list -> list.insert(list.size(), rows)) != 0;
    }

    private int edit(UnaryOperator<ListVersion<E>> function) {
        return store.run(new ListEdit.Whole<>(function)).growth;
    }
}

package dev.signals.swing;

import static java.util.Objects.requireNonNull;

import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.collections.Rows;
import java.util.List;
import java.util.function.Function;
import javax.swing.AbstractListModel;
import javax.swing.JList;
import javax.swing.event.ListDataEvent;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * Shows a property of a list in a {@link JList}, as {@link PropertyTableModel} does in a table. Its methods belong to
 * Swing's thread. A {@code JList} measures all its rows after each change, so give a long one a prototype cell value.
 */
@NullUnmarked // With a null-marked E, Kotlin compiles some callers to code that throws VerifyError.
public final class PropertyListModel<E extends @Nullable Object> extends AbstractListModel<E> {
    final @NonNull ShownRows<E> rows;

    private PropertyListModel(@NonNull JList<E> list, @NonNull Function<? super E, ?> key) {
        rows = new ShownRows<>(
                key, this::fire, () -> list.getModel() == this ? List.of(new RowView.OfList(list)) : List.of());
    }

    /**
     * Gives {@code list} a model that follows {@code rows} until {@code owner} closes, and then keeps its last rows. It
     * takes the list because a model cannot find its lists, and must restore their selection when a row moves. On Swing's
     * thread the list is filled at once; from another, that is queued.
     *
     * @param key gives a row's identity, as for {@link Rows#observe}
     */
    public static <E extends @Nullable Object> @NonNull PropertyListModel<E> install(
            @NonNull SignalObject owner,
            @NonNull JList<E> list,
            @NonNull Property<? extends List<E>> rows,
            @NonNull Function<? super E, ?> key) {
        PropertyListModel<E> model = new PropertyListModel<>(requireNonNull(list, "list must not be null"), key);
        new Binding().start(owner, receiver -> Rows.observe(receiver, rows, key, model.rows));
        Binding.onSwingThread(() -> list.setModel(model));
        return model;
    }

    private void fire(int type, int first, int last) {
        switch (type) {
            case ListDataEvent.INTERVAL_ADDED -> fireIntervalAdded(this, first, last);
            case ListDataEvent.INTERVAL_REMOVED -> fireIntervalRemoved(this, first, last);
            default -> fireContentsChanged(this, first, last);
        }
    }

    @Override
    public int getSize() {
        return rows.size();
    }

    @Override
    public E getElementAt(int index) {
        return rows.slot(index).value;
    }
}

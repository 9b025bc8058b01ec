package dev.signals.swing;

import dev.signals.MutableProperty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.swing.JList;
import javax.swing.JTable;
import javax.swing.ListModel;
import javax.swing.ListSelectionModel;
import javax.swing.event.ListDataEvent;
import javax.swing.event.ListDataListener;
import javax.swing.event.ListSelectionListener;
import org.jspecify.annotations.Nullable;

/** Binds the selected rows of a list or table, of type {@code E}, to a property that holds one or several of them. */
final class SelectionBinding<E, T extends @Nullable Object> extends TwoWayBinding<T> {
    private final RowView view;
    private final Function<T, List<E>> toRows;
    private final Function<List<E>, T> fromRows;
    private final Runnable rowsListener = this::rowsChanged;

    /** Whether the property names a row that the view lacks. The model may be behind, so the row is selected if it comes. */
    private boolean waiting;

    private SelectionBinding(
            RowView view, MutableProperty<T> property, Function<T, List<E>> toRows, Function<List<E>, T> fromRows) {
        super(view.component(), property, "model", "selectionModel");
        this.view = view;
        this.toRows = toRows;
        this.fromRows = fromRows;
    }

    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    static <E> SelectionBinding<E, @Nullable E> ofOne(RowView view, MutableProperty<@Nullable E> property) {
        return new SelectionBinding<E, @Nullable E>(
                view,
                property,
                row -> row == null ? List.of() : List.of(row),
                rows -> rows.isEmpty() ? null : rows.get(0));
    }

    static <E> SelectionBinding<E, List<E>> ofAll(RowView view, MutableProperty<List<E>> property) {
        return new SelectionBinding<>(view, property, rows -> rows, Collections::unmodifiableList);
    }

    /** The rows of the view's model, or null for a list's model of another kind. */
    @SuppressWarnings("unchecked")
    private @Nullable ShownRows<E> shownRows() {
        if (view.component() instanceof JTable table) {
            if (table.getModel() instanceof PropertyTableModel<?> model) {
                return (ShownRows<E>) model.rows;
            }
            throw new IllegalArgumentException("To bind its selection, a table needs a PropertyTableModel, but has a "
                    + table.getModel().getClass().getName() + ". Set the model first");
        }
        return listModel() instanceof PropertyListModel<E> model ? model.rows : null;
    }

    @SuppressWarnings("unchecked")
    private ListModel<E> listModel() {
        return ((JList<E>) view.component()).getModel();
    }

    private E rowAt(int row) {
        ShownRows<E> rows = shownRows();
        return rows == null ? listModel().getElementAt(row) : rows.slot(view.toModel(row)).value;
    }

    private @Nullable Object keyOf(E row) {
        ShownRows<E> rows = shownRows();
        return rows == null ? row : rows.key.apply(row);
    }

    @Override
    Runnable listen() {
        ShownRows<E> rows = shownRows();
        Runnable stopFollowing = rows == null ? follow(listModel()) : follow(rows);
        ListSelectionModel selection = view.selection();
        ListSelectionListener listener = event -> {
            if (!event.getValueIsAdjusting() && isSettled(rows)) {
                edited(() -> {
                    waiting = false;
                    publish(read());
                });
            }
        };
        selection.addListSelectionListener(listener);
        return () -> {
            selection.removeListSelectionListener(listener);
            stopFollowing.run();
        };
    }

    /** A table clears its selection when it is given another model, before it says so. */
    private boolean isSettled(@Nullable ShownRows<E> rows) {
        if (view.component() instanceof JTable table
                && !(table.getModel() instanceof PropertyTableModel<?> model && model.rows == rows)) {
            return false;
        }
        return rows == null || !rows.isChanging();
    }

    private Runnable follow(ShownRows<E> rows) {
        rows.afterChange.add(rowsListener);
        return () -> rows.afterChange.remove(rowsListener);
    }

    /** The check is queued, since the list may be told of the event after this listener. */
    private Runnable follow(ListModel<E> model) {
        ListDataListener listener = new ListDataListener() {
            @Override
            public void contentsChanged(ListDataEvent event) {
                receiver.invokeLater(rowsListener);
            }

            @Override
            public void intervalAdded(ListDataEvent event) {
                contentsChanged(event);
            }

            @Override
            public void intervalRemoved(ListDataEvent event) {
                contentsChanged(event);
            }
        };
        model.addListDataListener(listener);
        return () -> model.removeListDataListener(listener);
    }

    private void rowsChanged() {
        if (postpone(rowsListener)) {
            return; // A listener of the selection has edited the rows.
        }
        if (waiting) {
            rewrite();
        } else if (!view.selection().getValueIsAdjusting()) {
            edited(() -> correct(read()));
        }
    }

    private T read() {
        List<E> rows = new ArrayList<>();
        Arrays.stream(view.selection().getSelectedIndices())
                .filter(row -> row < view.rowCount())
                .forEach(row -> rows.add(rowAt(row)));
        return fromRows.apply(rows);
    }

    @Override
    void write(T value) {
        Set<@Nullable Object> missing = new HashSet<>();
        toRows.apply(value).forEach(row -> missing.add(keyOf(row)));
        IntStream.Builder found = IntStream.builder();
        for (int row = 0; row < view.rowCount() && !missing.isEmpty(); row++) {
            if (missing.remove(keyOf(rowAt(row)))) {
                found.add(row);
            }
        }
        waiting = !missing.isEmpty();
        RowView.select(view.selection(), found.build().toArray());
    }
}

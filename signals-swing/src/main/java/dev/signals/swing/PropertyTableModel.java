package dev.signals.swing;

import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.collections.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import javax.swing.JTable;
import javax.swing.event.ListDataEvent;
import javax.swing.event.TableModelListener;
import javax.swing.table.AbstractTableModel;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * Shows a property of a list in a {@link JTable}. Any thread may change the list; the model's methods belong to Swing's.
 *
 * <pre>{@code
 * JTable table = new JTable(new PropertyTableModel<>(window, orders.asProperty(), Order::id, List.of(
 *         Column.of("Customer", String.class, Order::customer),
 *         Column.of("Total", Long.class, Order::total))));
 * }</pre>
 *
 * <p>It fires an event for exactly the rows that changed; a move is a deletion and an insertion. In each of its tables, the
 * rows that stay remain selected. The rows in sight stay in sight, unless they are reordered or the table is at its top.
 *
 * <p>It works with a {@link javax.swing.table.TableRowSorter}, which sorts a replaced row again only after {@code
 * setSortsOnUpdates(true)}. What a listener of the model throws goes to the error handler of Swing's loop.
 */
@NullUnmarked // With a null-marked E, Kotlin compiles some callers to code that throws VerifyError.
public final class PropertyTableModel<E extends @Nullable Object> extends AbstractTableModel {
    final @NonNull ShownRows<E> rows;
    private final @NonNull List<Column<E>> columns;

    /**
     * Creates a model that follows {@code rows} until {@code owner} closes, and then keeps its last rows. On Swing's thread
     * it is filled at once; from another, that is queued.
     *
     * @param key gives a row's identity, as for {@link Rows#observe}
     */
    public PropertyTableModel(
            @NonNull SignalObject owner,
            @NonNull Property<? extends List<E>> rows,
            @NonNull Function<? super E, ?> key,
            @NonNull List<Column<E>> columns) {
        this.columns = List.copyOf(columns);
        this.rows = new ShownRows<>(key, this::fire, this::tables);
        new Binding().start(owner, receiver -> Rows.observe(receiver, rows, key, this.rows));
    }

    /** The row at an index of the model. In a sorted table, get that from {@link JTable#convertRowIndexToModel}. */
    public E rowAt(int index) {
        return rows.slot(index).value;
    }

    /** A table is itself a listener of its model. */
    private @NonNull List<RowView> tables() {
        List<RowView> tables = new ArrayList<>();
        for (TableModelListener listener : getTableModelListeners()) {
            if (listener instanceof JTable table && table.getModel() == this) {
                tables.add(new RowView.OfTable(table));
            }
        }
        return tables;
    }

    private void fire(int type, int first, int last) {
        switch (type) {
            case ListDataEvent.INTERVAL_ADDED -> fireTableRowsInserted(first, last);
            case ListDataEvent.INTERVAL_REMOVED -> fireTableRowsDeleted(first, last);
            default -> fireTableRowsUpdated(first, last);
        }
    }

    @Override
    public int getRowCount() {
        return rows.size();
    }

    @Override
    public int getColumnCount() {
        return columns.size();
    }

    @Override
    public @NonNull String getColumnName(int column) {
        return columns.get(column).name;
    }

    @Override
    public @NonNull Class<?> getColumnClass(int column) {
        return columns.get(column).type;
    }

    @Override
    public @Nullable Object getValueAt(int row, int column) {
        return columns.get(column).value.apply(rowAt(row));
    }
}

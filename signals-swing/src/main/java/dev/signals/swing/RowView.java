package dev.signals.swing;

import java.awt.Point;
import java.awt.Rectangle;
import java.util.Arrays;
import javax.swing.DefaultListSelectionModel;
import javax.swing.JComponent;
import javax.swing.JList;
import javax.swing.JTable;
import javax.swing.ListSelectionModel;
import javax.swing.RowSorter;
import javax.swing.table.TableModel;

/** What a {@link JList} and a {@link JTable} have in common. A row is an index in the view, which a sorter may reorder. */
interface RowView {
    JComponent component();

    ListSelectionModel selection();

    int rowCount();

    Rectangle bounds(int row);

    /** The row at a point, or -1. */
    int rowAt(Point point);

    default int toModel(int row) {
        return row;
    }

    /** The row that shows an index of the model, or -1. */
    default int toView(int index) {
        return index;
    }

    default boolean isSorted() {
        return false;
    }

    /** Gets ready for many events, which may lose the selection, and returns what to run after them. */
    default Runnable suspend() {
        selection().clearSelection();
        return () -> {};
    }

    /** Selects exactly these rows, which ascend. */
    static void select(ListSelectionModel selection, int[] rows) {
        if (Arrays.equals(rows, selection.getSelectedIndices())) {
            return;
        }
        boolean adjusting = selection.getValueIsAdjusting();
        selection.setValueIsAdjusting(true);
        selection.clearSelection();
        boolean oneInterval = selection.getSelectionMode() == ListSelectionModel.SINGLE_INTERVAL_SELECTION;
        for (int i = 0; i < rows.length; i++) {
            int first = rows[i];
            while (i + 1 < rows.length && (oneInterval || rows[i + 1] == rows[i] + 1)) {
                i++;
            }
            selection.addSelectionInterval(first, rows[i]);
        }
        selection.setValueIsAdjusting(adjusting);
    }

    /** Sets where the keyboard goes on from, and leaves the selection as it is. */
    static void focus(ListSelectionModel selection, int anchor, int lead) {
        if (anchor >= 0 && lead >= 0 && selection instanceof DefaultListSelectionModel standard) {
            standard.setAnchorSelectionIndex(anchor);
            standard.moveLeadSelectionIndex(lead);
        }
    }

    record OfList(JList<?> component) implements RowView {
        @Override
        public ListSelectionModel selection() {
            return component.getSelectionModel();
        }

        @Override
        public int rowCount() {
            return component.getModel().getSize();
        }

        @Override
        public Rectangle bounds(int row) {
            return component.getCellBounds(row, row);
        }

        @Override
        public int rowAt(Point point) {
            return component.locationToIndex(point);
        }
    }

    record OfTable(JTable component) implements RowView {
        @Override
        public ListSelectionModel selection() {
            return component.getSelectionModel();
        }

        @Override
        public int rowCount() {
            return component.getRowCount();
        }

        @Override
        public Rectangle bounds(int row) {
            return component.getCellRect(row, 0, true);
        }

        @Override
        public int rowAt(Point point) {
            return component.rowAtPoint(point);
        }

        @Override
        public int toModel(int row) {
            return component.convertRowIndexToModel(row);
        }

        @Override
        public int toView(int index) {
            return component.convertRowIndexToView(index);
        }

        @Override
        public boolean isSorted() {
            return component.getRowSorter() != null
                    && !component.getRowSorter().getSortKeys().isEmpty();
        }

        /** A sorter takes linear time for each event, so it is taken off, and sorts once afterwards. */
        @Override
        public Runnable suspend() {
            selection().clearSelection();
            RowSorter<? extends TableModel> sorter = component.getRowSorter();
            if (sorter == null) {
                return () -> {};
            }
            ListSelectionModel columns = component.getColumnModel().getSelectionModel();
            int[] selected = columns.getSelectedIndices();
            int anchor = columns.getAnchorSelectionIndex();
            int lead = columns.getLeadSelectionIndex();
            component.setRowSorter(null);
            return () -> {
                try {
                    sorter.allRowsChanged();
                } finally {
                    component.setRowSorter(sorter);
                    select(columns, selected);
                    focus(columns, anchor, lead);
                }
            };
        }
    }
}

package dev.signals.examples.duplicates;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.swing.table.AbstractTableModel;

/** One row a file. The first row of a group also has its size and its number of copies. */
final class GroupTable extends AbstractTableModel {
    private static final List<String> COLUMNS = List.of("Size", "Copies", "File");

    private record Row(Group group, int index) {}

    private final List<Row> rows = new ArrayList<>();

    void add(Group group) {
        int first = rows.size();
        for (int i = 0; i < group.files().size(); i++) {
            rows.add(new Row(group, i));
        }
        fireTableRowsInserted(first, rows.size() - 1);
    }

    void clear() {
        rows.clear();
        fireTableDataChanged();
    }

    @Override
    public int getRowCount() {
        return rows.size();
    }

    @Override
    public int getColumnCount() {
        return COLUMNS.size();
    }

    @Override
    public String getColumnName(int column) {
        return COLUMNS.get(column);
    }

    @Override
    public Object getValueAt(int rowIndex, int column) {
        Row row = rows.get(rowIndex);
        List<Path> files = row.group.files();
        return switch (column) {
            case 0 -> row.index == 0 ? Progress.size(row.group.size()) : "";
            case 1 -> row.index == 0 ? Integer.toString(files.size()) : "";
            default -> FileNames.text(files.get(row.index));
        };
    }
}

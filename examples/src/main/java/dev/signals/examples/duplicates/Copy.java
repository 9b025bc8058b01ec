package dev.signals.examples.duplicates;

import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.swing.Column;
import dev.signals.swing.PropertyTableModel;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.swing.JTable;

/** A row of the window's table: one file, and the number of its group of identical files. */
record Copy(Path file, String name, int group, long size, int count) {
    private static final List<Column<Copy>> COLUMNS = List.of(
            Column.of("Bytes", Long.class, Copy::size),
            Column.of("Copies", Integer.class, Copy::count),
            Column.of("Group", Integer.class, Copy::group),
            Column.of("File", String.class, Copy::name));

    static List<Copy> allOf(Group group, List<Copy> earlier) {
        int number = earlier.isEmpty() ? 1 : earlier.get(earlier.size() - 1).group + 1;
        List<Path> files = group.files();
        return files.stream()
                .map(file -> new Copy(file, FileNames.text(file), number, group.size(), files.size()))
                .toList();
    }

    static List<Copy> matching(String text, List<Copy> copies) {
        Pattern pattern = Pattern.compile(text, Pattern.LITERAL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
        return copies.stream().filter(copy -> pattern.matcher(copy.name).find()).toList();
    }

    static String total(List<Copy> copies) {
        return Progress.count(copies.size(), "file") + ", "
                + Progress.size(copies.stream().mapToLong(Copy::size).sum());
    }

    static JTable table(SignalObject owner, Property<List<Copy>> rows) {
        JTable table = new JTable(new PropertyTableModel<>(owner, rows, Copy::file, COLUMNS));
        table.setAutoCreateRowSorter(true);
        for (int column = 0; column < 3; column++) {
            table.getColumnModel().getColumn(column).setMaxWidth(100);
        }
        return table;
    }
}

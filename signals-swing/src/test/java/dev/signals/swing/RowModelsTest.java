package dev.signals.swing;

import static dev.signals.swing.SwingBindings.bindSelectedRows;
import static dev.signals.swing.SwingBindings.bindSelection;
import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.collections.StateList;
import java.awt.Component;
import java.awt.Container;
import java.awt.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import javax.swing.DefaultListModel;
import javax.swing.JFrame;
import javax.swing.JList;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.JViewport;
import javax.swing.RowFilter;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.TableRowSorter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIf;

class RowModelsTest extends SwingFixture {
    record Item(int id, int rank) {}

    private final StateList<Item> items = new StateList<>(
            IntStream.range(0, 200).mapToObj(id -> new Item(id, id)).toList());
    private final MutableProperty<Integer> divisor = new MutableProperty<>(1);
    private final Property<List<Item>> derived = Property.computed(() -> items.stream()
            .filter(item -> item.id % divisor.get() == 0)
            .sorted(comparing(Item::rank))
            .toList());

    private JTable table(Property<List<Item>> rows) {
        return ask(() -> scrollable(new JTable(new PropertyTableModel<>(
                owner,
                rows,
                Item::id,
                List.of(Column.of("Id", int.class, Item::id), Column.of("Rank", Integer.class, Item::rank))))));
    }

    private JTable sortedTable(Property<List<Item>> rows) {
        JTable table = table(rows);
        onSwing(() -> {
            TableRowSorter<?> sorter = new TableRowSorter<>(table.getModel());
            table.setRowSorter(sorter);
            sorter.setSortsOnUpdates(true);
            sorter.toggleSortOrder(1);
            sorter.toggleSortOrder(1);
        });
        return table;
    }

    private JList<Item> list(Property<List<Item>> rows) {
        JList<Item> list = ask(JList::new);
        PropertyListModel.install(owner, list, rows, Item::id);
        return ask(() -> scrollable(list));
    }

    private static <C extends Component> C scrollable(C view) {
        JScrollPane pane = new JScrollPane(view);
        pane.setSize(200, 160);
        pane.doLayout();
        pane.getViewport().doLayout();
        return view;
    }

    private static JViewport viewportOf(Container view) {
        return (JViewport) view.getParent();
    }

    private List<Object> column(JTable table, int column) {
        return ask(() -> IntStream.range(0, table.getRowCount())
                .mapToObj(row -> table.getValueAt(row, column))
                .toList());
    }

    private List<Object> selectedIds(JTable table) {
        return ask(() -> Arrays.stream(table.getSelectedRows())
                .mapToObj(row -> table.getValueAt(row, 0))
                .toList());
    }

    private List<Integer> selectedIds(JList<Item> list) {
        return ask(() -> list.getSelectedValuesList().stream().map(Item::id).toList());
    }

    private Object topId(JTable table) {
        return ask(() -> table.getValueAt(table.rowAtPoint(viewportOf(table).getViewPosition()), 0));
    }

    @Test
    void aSelectionFollowsARowThatItsOwnListenerEdits() {
        JTable table = table(items.asProperty());
        MutableProperty<Item> selected = new MutableProperty<>(null);
        bindSelection(owner, table, selected);
        selected.changed().connect(item -> {
            if (new Item(3, 3).equals(item)) {
                items.set(3, new Item(3, -1));
            } else if (new Item(5, 5).equals(item)) {
                items.remove(item);
            }
        });

        onSwing(() -> table.setRowSelectionInterval(3, 3));
        assertThat(selected.get()).isEqualTo(new Item(3, -1));
        onSwing(() -> table.setRowSelectionInterval(5, 5));

        assertThat(selectedIds(table)).isEmpty();
        assertThat(selected.get()).isNull();
    }

    @Test
    void aTableGetsExactEvents() {
        JTable table = table(items.asProperty());
        List<String> events = new ArrayList<>();
        onSwing(() -> table.getModel()
                .addTableModelListener(event -> events.add("-=+".charAt(event.getType() + 1) + "" + event.getFirstRow()
                        + ".." + event.getLastRow() + " of " + table.getRowCount())));

        onSwing(() -> {
            items.addAll(5, List.of(new Item(-1, 0), new Item(-2, 0)));
            items.set(0, new Item(0, 9));
            items.subList(1, 4).clear();
            items.move(0, 7);
        });

        assertThat(events)
                .containsExactly("+5..6 of 202", "=0..0 of 202", "-1..3 of 199", "-0..0 of 198", "+7..7 of 199");
        assertThat(ask(() -> table.getColumnClass(0))).isEqualTo(Integer.class);
    }

    @Test
    void theSelectionSurvivesInsertsFilteringAndSorting() {
        List<JTable> tables = List.of(table(derived), sortedTable(derived));
        JList<Item> list = list(derived);
        onSwing(() -> {
            list.setSelectedIndices(new int[] {60, 61});
            tables.get(0).setRowSelectionInterval(60, 61);
            tables.get(1).setRowSelectionInterval(138, 139);
        });
        List<Runnable> changes = List.of(
                () -> items.add(60, new Item(1000, 60)),
                () -> items.set(61, new Item(60, 500)),
                () -> items.replaceAll(item -> new Item(item.id, -item.rank)));

        for (Runnable change : changes) {
            change.run();
            assertThat(selectedIds(list)).containsOnly(60, 61);
            tables.forEach(table -> assertThat(selectedIds(table)).containsOnly(60, 61));
        }
        for (int next : new int[] {2, 1}) {
            divisor.set(next);
            assertThat(selectedIds(list)).containsExactly(60);
            tables.forEach(table -> assertThat(selectedIds(table)).containsExactly(60));
        }
        assertThat(column(tables.get(1), 1)).hasSize(201).isSortedAccordingTo(comparing(rank -> -(int) rank));
    }

    @Test
    void theKeyboardGoesOnFromTheSameRow() {
        JTable table = table(items.asProperty());
        onSwing(() -> table.setRowSelectionInterval(3, 3));

        items.move(3, 50);

        assertThat(ask(() -> table.getSelectionModel().getLeadSelectionIndex())).isEqualTo(50);
        assertThat(ask(() -> table.getSelectionModel().getAnchorSelectionIndex()))
                .isEqualTo(50);
    }

    @Test
    void theRowsInSightStayInSight() {
        JTable table = table(derived);
        JTable sorted = sortedTable(derived);
        JTable atTop = table(derived);
        JList<Item> list = list(derived);
        onSwing(() -> {
            viewportOf(table).setViewPosition(table.getCellRect(180, 0, true).getLocation());
            viewportOf(sorted).setViewPosition(sorted.getCellRect(99, 0, true).getLocation());
            viewportOf(list).setViewPosition(list.indexToLocation(120));
        });
        List<Runnable> changes = List.of(
                () -> items.addAll(IntStream.range(1, 100)
                        .mapToObj(i -> new Item(1000 + i, i % 2 == 0 ? -i : 1000 + i))
                        .toList()),
                () -> items.set(0, new Item(0, 5000)),
                () -> divisor.set(2),
                () -> divisor.set(1));

        for (Runnable change : changes) {
            change.run();
            assertThat(List.of(topId(table), topId(sorted))).containsExactly(180, 100);
            assertThat(ask(() -> list.getModel().getElementAt(list.getFirstVisibleIndex()).id))
                    .isEqualTo(120);
        }
        assertThat(ask(viewportOf(atTop)::getViewPosition)).isEqualTo(new Point());

        Point position = ask(viewportOf(table)::getViewPosition);
        items.replaceAll(item -> new Item(item.id, -item.rank));
        assertThat(ask(viewportOf(table)::getViewPosition)).isEqualTo(position);
    }

    @Test
    void aSelectedRowIsFollowedUntilItIsRemoved() {
        JTable table = sortedTable(derived);
        MutableProperty<Item> selected = new MutableProperty<>(null);
        List<Item> seen = new ArrayList<>();
        selected.changed().connect(seen::add);
        bindSelection(owner, table, selected);

        onSwing(() -> table.setRowSelectionInterval(195, 195));
        onSwing(() -> table.getRowSorter().toggleSortOrder(0));
        onSwing(() -> divisor.set(2));
        onSwing(() -> items.set(4, new Item(4, 900)));
        onSwing(() -> items.remove(4));

        assertThat(seen).containsExactly(new Item(4, 4), new Item(4, 900), null);
    }

    @Test
    void aRowThatIsSelectedBeforeItArrivesIsSelectedWhenItDoes() {
        JList<Item> list = list(items.asProperty());
        MutableProperty<Item> selected = new MutableProperty<>(new Item(3, 3));
        bindSelection(owner, list, selected);
        assertThat(selectedIds(list)).containsExactly(3);

        selected.set(new Item(500, 0));
        assertThat(selectedIds(list)).isEmpty();
        onSwing(() -> items.remove(0));
        items.add(new Item(500, 0));

        assertThat(selectedIds(list)).containsExactly(500);
        assertThat(selected.get()).isEqualTo(new Item(500, 0));
    }

    @Test
    void aWorkerMayRemoveTheSelectedRowAndSelectAnother() {
        JTable table = table(items.asProperty());
        MutableProperty<Item> selected = new MutableProperty<>(items.get(0));
        bindSelection(owner, table, selected);
        settle();

        Property.batch(() -> {
            items.remove(0);
            selected.set(items.get(0));
        });

        assertThat(selectedIds(table)).containsExactly(1);
        assertThat(selected.get()).isEqualTo(new Item(1, 1));
    }

    @Test
    void severalRowsAreBoundThroughASortersFilter() {
        JTable table = sortedTable(items.asProperty());
        MutableProperty<List<Item>> selected = new MutableProperty<>(List.of(items.get(7), items.get(8)));
        bindSelectedRows(owner, table, selected);
        assertThat(selectedIds(table)).containsExactly(8, 7);

        onSwing(() -> ((TableRowSorter<?>) table.getRowSorter()).setRowFilter(RowFilter.regexFilter("7", 0)));
        items.add(0, new Item(777, 777));

        assertThat(selectedIds(table)).containsExactly(7);
        assertThat(selected.get()).containsExactly(new Item(7, 7));
    }

    @Test
    void aListMayHaveAnyModelButATableMayNot() {
        DefaultListModel<String> model = new DefaultListModel<>();
        JList<String> list = ask(() -> new JList<>(model));
        MutableProperty<String> selected = new MutableProperty<>("b");
        bindSelection(owner, list, selected);

        onSwing(() -> model.addAll(List.of("a", "b")));
        assertThat(ask(list::getSelectedIndex)).isEqualTo(1);
        onSwing(() -> list.setSelectedIndex(0));
        assertThat(selected.get()).isEqualTo("a");

        onSwing(() -> assertThatIllegalArgumentException()
                .isThrownBy(() -> bindSelection(owner, new JTable(), selected))
                .withMessageContaining("needs a PropertyTableModel"));
    }

    @Test
    void aListenerThatThrowsLeavesTheModelRight() {
        JTable table = table(items.asProperty());
        onSwing(() -> table.getModel().addTableModelListener(event -> {
            throw new IllegalStateException("listener");
        }));

        items.removeIf(item -> item.id == 1 || item.id > 2);

        assertThat(column(table, 0)).containsExactly(0, 2);
        assertThat(failures).hasSize(2);
        failures.clear();
    }

    @Test
    void aModelKeepsItsRowsOnceItsOwnerHasClosed() {
        JTable table = table(items.asProperty());

        owner.close();
        items.clear();

        assertThat(ask(table::getRowCount)).isEqualTo(200);
    }

    @Test
    @DisabledIf(value = "java.awt.GraphicsEnvironment#isHeadless", disabledReason = "There is no display")
    void aWorkerEditsWhileTheTablePaints() throws Exception {
        JTable table = sortedTable(derived);
        MutableProperty<Item> selected = new MutableProperty<>(items.get(0));
        bindSelection(owner, table, selected);
        Semaphore painted = new Semaphore(0);
        JFrame frame = ask(JFrame::new);
        onSwing(() -> {
            table.setDefaultRenderer(Integer.class, new DefaultTableCellRenderer() {
                @Override
                protected void setValue(Object value) {
                    super.setValue(value);
                    painted.release();
                }
            });
            frame.add(viewportOf(table).getParent());
            frame.setSize(300, 400);
            frame.setVisible(true);
        });
        try {
            Random random = new Random(1);
            for (int round = 0, id = 200; round < 60; round++) {
                painted.drainPermits();
                table.repaint();
                painted.acquire(); // The edits start as a paint does.
                for (int edits = random.nextInt(80); edits > 0; edits--) {
                    int index = 1 + random.nextInt(items.size() - 1);
                    items.add(index, new Item(id++, random.nextInt(1000)));
                    items.remove(1 + random.nextInt(items.size() - 1));
                    items.set(index / 2, new Item(items.get(index / 2).id, random.nextInt(1000)));
                }
                divisor.set(1 + random.nextInt(3));
            }

            assertThat(column(table, 0))
                    .containsExactlyInAnyOrderElementsOf(
                            derived.get().stream().map(Item::id).toList());
            assertThat(column(table, 1)).isSortedAccordingTo(comparing(rank -> -(int) rank));
            assertThat(selectedIds(table)).containsExactly(0);
            assertThat(selected.get()).isEqualTo(items.get(0));
        } finally {
            onSwing(frame::dispose);
        }
    }
}

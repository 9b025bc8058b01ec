package dev.signals.examples.duplicates;

import static dev.signals.examples.duplicates.Planted.file;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.SignalObject;
import dev.signals.interop.SwingLoop;
import java.awt.event.WindowEvent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import javax.swing.SwingUtilities;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIf;
import org.junit.jupiter.api.io.TempDir;

@DisabledIf(value = "java.awt.GraphicsEnvironment#isHeadless", disabledReason = "There is no display")
class DuplicatesWindowTest {
    private final SignalObject swing = new SignalObject(SwingLoop.get());
    private DuplicatesWindow window;
    private Path root;

    @BeforeEach
    void open(@TempDir Path temporary) throws Exception {
        root = temporary.toRealPath();
        window = swing.invokeAndWait(DuplicatesWindow::new);
    }

    @AfterEach
    void dispose() throws Exception {
        SwingUtilities.invokeAndWait(window::dispose);
    }

    private void searchUntil(Path folder, String status) throws Exception {
        CountDownLatch shown = new CountDownLatch(1);
        SwingUtilities.invokeAndWait(() -> {
            window.status.addPropertyChangeListener("text", change -> {
                if (window.status.getText().contains(status)) {
                    shown.countDown();
                }
            });
            window.search(folder.toString());
        });
        shown.await();
    }

    private List<Object> shownFiles() {
        return swing.invokeAndWait(() -> IntStream.range(0, window.table.getRowCount())
                .mapToObj(row -> window.table.getValueAt(row, 3))
                .toList());
    }

    @Test
    void showsEveryGroupAndThenTheTotals() throws Exception {
        List<String> planted = new ArrayList<>();
        for (int i = 100; i < 400; i++) {
            planted.add(file(root, "a" + i, "#" + i).toString());
            planted.add(file(root, "b" + i, "#" + i).toString());
        }

        searchUntil(root, "spare copies");

        Planted.awaitWorkersEnd();
        assertThat(shownFiles()).containsExactlyElementsOf(planted);
        assertThat(swing.invokeAndWait(window.status::getText))
                .isEqualTo("600 files, 300 groups of duplicates, 1.2 KiB in spare copies");
        assertThat(swing.invokeAndWait(window.bar::getValue)).isEqualTo(100);
        assertThat(swing.invokeAndWait(window.cancel::isEnabled)).isFalse();
    }

    @Test
    void theFilterAndTheSorterKeepTheSelection() throws Exception {
        String small = file(root, "cat-small", "x").toString();
        file(root, "dog-small", "x");
        String large = file(root, "cat-large", "0123456789").toString();
        file(root, "dog-large", "0123456789");
        searchUntil(root, "spare copies");
        int row = shownFiles().indexOf(small);

        SwingUtilities.invokeAndWait(() -> {
            window.table.setRowSelectionInterval(row, row);
            window.filterField.setText("CAT-");
            window.table.getRowSorter().toggleSortOrder(0);
        });

        assertThat(shownFiles()).containsExactly(small, large);
        assertThat(swing.invokeAndWait(window.table::getSelectedRow)).isEqualTo(0);
        assertThat(swing.invokeAndWait(window.total::getText)).isEqualTo("2 files, 11 B");
    }

    @Test
    void cancelStopsTheWorkers() throws Exception {
        Planted.hugePair(root);
        searchUntil(root, "Comparing");

        SwingUtilities.invokeAndWait(window.cancel::doClick);

        Planted.awaitWorkersEnd();
        assertThat(swing.invokeAndWait(window.status::getText)).startsWith("Cancelled");
    }

    @Test
    void closingTheWindowStopsTheWorkers() throws Exception {
        Planted.hugePair(root);
        searchUntil(root, "Comparing");
        assertThat(Planted.workers()).isNotEmpty();

        SwingUtilities.invokeAndWait(() -> window.dispatchEvent(new WindowEvent(window, WindowEvent.WINDOW_CLOSING)));

        Planted.awaitWorkersEnd();
    }

    @Test
    void aNewSearchReplacesTheRunningOne() throws Exception {
        Planted.hugePair(root);
        Path a = file(root, "small/a", "x");
        Path b = file(root, "small/b", "x");
        searchUntil(root, "Comparing");

        searchUntil(root.resolve("small"), "spare copies");

        Planted.awaitWorkersEnd();
        assertThat(shownFiles()).containsExactly(a.toString(), b.toString());
    }

    @Test
    void aMissingFolderIsNamed() throws Exception {
        searchUntil(root.resolve("missing"), "missing: No such file or folder");

        assertThat(swing.invokeAndWait(window.cancel::isEnabled)).isFalse();
    }
}

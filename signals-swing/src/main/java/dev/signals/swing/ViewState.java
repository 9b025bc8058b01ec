package dev.signals.swing;

import dev.signals.swing.ShownRows.Slot;
import java.awt.Point;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JViewport;
import javax.swing.ListSelectionModel;
import org.jspecify.annotations.Nullable;

/** A view's selection and scroll position, noted by row before its model changes, and restored afterwards. */
final class ViewState {
    private record Visible(Slot<?> slot, int y) {}

    private final RowView view;
    private final List<Slot<?>> selected = new ArrayList<>();
    private final @Nullable Slot<?> anchor;
    private final @Nullable Slot<?> lead;
    private final boolean wasAdjusting;

    /** The rows in sight, with their distance from the viewport's top. A view that is at its top notes none, and stays. */
    private final List<Visible> visible = new ArrayList<>();

    private final Runnable resume;

    ViewState(RowView view, ShownRows<?> rows, boolean manyEvents) {
        this.view = view;
        ListSelectionModel selection = view.selection();
        for (int row : selection.getSelectedIndices()) {
            Slot<?> slot = slotAt(row, rows);
            if (slot != null) {
                selected.add(slot);
            }
        }
        anchor = slotAt(selection.getAnchorSelectionIndex(), rows);
        lead = slotAt(selection.getLeadSelectionIndex(), rows);
        if (view.component().getParent() instanceof JViewport viewport && viewport.getViewPosition().y > 0) {
            noteVisible(viewport, rows);
        }
        wasAdjusting = selection.getValueIsAdjusting();
        selection.setValueIsAdjusting(true);
        resume = manyEvents ? view.suspend() : () -> {};
    }

    private @Nullable Slot<?> slotAt(int row, ShownRows<?> rows) {
        return row >= 0 && row < view.rowCount() ? rows.slot(view.toModel(row)) : null;
    }

    private int rowOf(@Nullable Slot<?> slot) {
        return slot == null || slot.index < 0 ? -1 : view.toView(slot.index);
    }

    private void noteVisible(JViewport viewport, ShownRows<?> rows) {
        Point corner = viewport.getViewPosition();
        for (int row = view.rowAt(corner); row >= 0 && row < view.rowCount(); row++) {
            int y = view.bounds(row).y - corner.y;
            if (y >= viewport.getExtentSize().height) {
                break;
            }
            Slot<?> slot = rows.slot(view.toModel(row));
            slot.moved = false;
            slot.replaced = false;
            visible.add(new Visible(slot, y));
        }
    }

    void restore() {
        ListSelectionModel selection = view.selection();
        try {
            resume.run();
            RowView.select(
                    selection,
                    selected.stream()
                            .mapToInt(this::rowOf)
                            .filter(row -> row >= 0)
                            .sorted()
                            .toArray());
            RowView.focus(selection, rowOf(anchor), rowOf(lead));
            if (view.component().getParent() instanceof JViewport viewport) {
                restoreScrolling(viewport);
            }
        } finally {
            selection.setValueIsAdjusting(wasAdjusting);
        }
    }

    /** Keeps the first row in sight where it was, unless most of those rows have been reordered, as by a sort. */
    private void restoreScrolling(JViewport viewport) {
        List<Visible> left =
                visible.stream().filter(row -> rowOf(row.slot) >= 0).toList();
        boolean sorted = view.isSorted();
        List<Visible> steady = left.stream()
                .filter(row -> !(sorted ? row.slot.replaced : row.slot.moved))
                .toList();
        if (2 * steady.size() <= left.size()) {
            return;
        }
        Point corner = viewport.getViewPosition();
        int top = view.bounds(rowOf(steady.get(0).slot)).y - steady.get(0).y;
        if (top != corner.y) {
            viewport.doLayout(); // The scroll bar would otherwise hold the position within the view's old height.
            int lowest = viewport.getViewSize().height - viewport.getExtentSize().height;
            viewport.setViewPosition(new Point(corner.x, Math.max(0, Math.min(top, lowest))));
        }
    }
}

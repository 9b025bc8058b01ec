package dev.signals.engine.connections;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The links of one signal that have a priority, highest first. They are kept apart from the other links, which can then always
 * be appended. A connect only notes its link, and the next emit sorts; a disconnect only empties its cell. So both take
 * amortised constant time. Changes are made under the list's lock, and give a new instance if emits must see another order.
 */
final class RankedLinks {
    private static final Cell[] NONE = {};
    private static final Link GONE = new DirectLink(null, null, null);

    /** How many cells there are, emptied ones included. */
    final int size;

    /** How many of them come before the links that have no priority. */
    final int aboveZero;

    /** The cells of the connected links, which all instances of one signal share. */
    private final Map<Link, Cell> cells;

    private final Cell[] sortedBefore;
    private final @Nullable Added added;
    private volatile Cell @Nullable [] sorted;

    private static final class Cell implements Comparable<Cell> {
        final int priority;
        volatile Link link;

        Cell(Link link) {
            this.priority = link.options().priority;
            this.link = link;
        }

        @Override
        public int compareTo(Cell other) {
            return Integer.compare(other.priority, priority);
        }
    }

    /** The cells that were added since the last sort, newest first. */
    private static final class Added {
        final Cell cell;
        final @Nullable Added before;

        Added(Cell cell, @Nullable Added before) {
            this.cell = cell;
            this.before = before;
        }
    }

    private RankedLinks(Map<Link, Cell> cells, Cell[] sortedBefore, @Nullable Added added, int size, int aboveZero) {
        this.cells = cells;
        this.sortedBefore = sortedBefore;
        this.added = added;
        this.size = size;
        this.aboveZero = aboveZero;
    }

    /** How many links are connected. */
    int count() {
        return cells.size();
    }

    Link at(int position) {
        return sorted()[position].link;
    }

    private Cell[] sorted() {
        Cell[] all = sorted;
        if (all == null) {
            all = Arrays.copyOf(sortedBefore, size);
            int at = size;
            for (Added step = added; step != null; step = step.before) {
                all[--at] = step.cell;
            }
            Arrays.sort(all);
            sorted = all;
        }
        return all;
    }

    /** Adds a link after those of the same priority. */
    static RankedLinks with(@Nullable RankedLinks present, Link link) {
        RankedLinks old = present != null ? present : new RankedLinks(new IdentityHashMap<>(2), NONE, null, 0, 0);
        Cell cell = new Cell(link);
        Cell[] known = old.sorted;
        RankedLinks next = new RankedLinks(
                old.cells,
                known != null ? known : old.sortedBefore,
                new Added(cell, known != null ? null : old.added),
                old.size + 1,
                old.aboveZero + (cell.priority > 0 ? 1 : 0));
        old.cells.put(link, cell);
        return next;
    }

    /** Returns null if that was the last. */
    @Nullable
    RankedLinks without(Link link) {
        Objects.requireNonNull(cells.remove(link)).link = GONE;
        if (cells.isEmpty()) {
            return null;
        } else if (size <= 2 * cells.size()) {
            return this;
        }
        Cell[] kept = new Cell[cells.size()];
        int count = 0;
        int above = 0;
        for (Cell cell : sorted()) {
            if (cell.link != GONE) {
                kept[count++] = cell;
                above += cell.priority > 0 ? 1 : 0;
            }
        }
        return new RankedLinks(cells, kept, null, count, above);
    }
}

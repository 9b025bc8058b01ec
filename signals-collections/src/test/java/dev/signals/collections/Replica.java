package dev.signals.collections;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;

/** Replays a listener's calls on a plain list, and notes them. */
class Replica<E> implements RowListener<E> {
    final List<E> rows = new ArrayList<>();
    final List<E> inserted = new ArrayList<>();
    final List<E> removed = new ArrayList<>();
    private final List<String> calls = new ArrayList<>();

    /** The calls since this was last asked. */
    List<String> takeCalls() {
        List<String> taken = List.copyOf(calls);
        calls.clear();
        inserted.clear();
        removed.clear();
        return taken;
    }

    @Override
    public void inserted(int index, List<E> added) {
        assertThat(added).isNotEmpty();
        rows.addAll(index, added);
        inserted.addAll(added);
        calls.add("inserted " + index + " " + added);
    }

    @Override
    public void removed(int index, int count) {
        assertThat(count).isPositive();
        removed.addAll(rows.subList(index, index + count));
        rows.subList(index, index + count).clear();
        calls.add("removed " + index + " " + count);
    }

    @Override
    public void replaced(int index, E row) {
        assertThat(rows.set(index, row)).isNotEqualTo(row);
        calls.add("replaced " + index + " " + row);
    }

    @Override
    public void moved(int from, int to) {
        assertThat(from).isNotEqualTo(to);
        rows.add(to, rows.remove(from));
        calls.add("moved " + from + " " + to);
    }
}

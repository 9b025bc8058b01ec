package dev.signals.benchmarks;

import dev.signals.collections.RowListener;
import java.util.List;

/** A listener that only counts its calls. */
final class RowCounter implements RowListener<Integer> {
    int calls;

    @Override
    public void inserted(int index, List<Integer> rows) {
        calls++;
    }

    @Override
    public void removed(int index, int count) {
        calls++;
    }

    @Override
    public void replaced(int index, Integer row) {
        calls++;
    }

    @Override
    public void moved(int from, int to) {
        calls++;
    }

    @Override
    public void caughtUp() {
        calls++;
    }
}

package dev.signals.engine.state;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Listeners that a thread has yet to call. They are taken in the order in which they were started. */
final class DueList {
    int size;

    /** The next list in {@link ThreadContext#interrupted}. */
    @Nullable
    DueList next;

    private StateListener[] listeners;
    private int taken;
    private boolean sorted = true;

    DueList(int expected) {
        listeners = new StateListener[expected < 2 ? 2 : expected];
    }

    void add(StateListener listener) {
        if (size == listeners.length) {
            listeners = Arrays.copyOf(listeners, size * 2);
        }
        sorted &= size == 0 || listeners[size - 1].order <= listener.order;
        listeners[size++] = listener;
    }

    /** A list of those that were added after the first {@code count}. None may have been taken. */
    DueList copyFrom(int count) {
        DueList copy = new DueList(size - count);
        for (int i = count; i < size; i++) {
            copy.add(listeners[i]);
        }
        return copy;
    }

    /** The next listener, or null. None may be added afterwards. */
    @Nullable
    StateListener take() {
        if (!sorted) {
            StateListener[] copy = Arrays.copyOf(listeners, size); // An overflow must not leave them half sorted.
            Arrays.sort(copy);
            listeners = copy;
            sorted = true;
        }
        return taken < size ? listeners[taken++] : null;
    }
}

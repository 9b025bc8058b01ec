package dev.signals.swing;

import dev.signals.collections.RowListener;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.swing.event.ListDataEvent;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a model, which belong to Swing's thread. They are a copy, because Swing needs the rows to match each event
 * that it is given, while the observed list may be far ahead.
 *
 * <p>The calls for one change are collected and then applied together, between a {@link ViewState}'s note of the selection
 * and scroll position and its restoring of them. Swing has no event for a move, and selects a row that is inserted at a
 * selected one, so its own adjustments are not enough.
 */
final class ShownRows<E extends @Nullable Object> implements RowListener<E> {
    /** More events than this cost less if each view is {@linkplain RowView#suspend suspended}. */
    private static final int MANY_EVENTS = 32;

    /** Fires an event of a {@link ListDataEvent} type, for these indexes. */
    interface Events {
        void fire(int type, int first, int last);
    }

    /** A row, which keeps its identity when it is moved or replaced. */
    static final class Slot<E extends @Nullable Object> {
        E value;

        /** Its index in the model between changes, or -1 once it is removed. */
        int index;

        /** Whether it was moved, and whether it was replaced, since a {@link ViewState} cleared these. */
        boolean moved;

        boolean replaced;

        Slot(E value) {
            this.value = value;
        }
    }

    final Function<? super E, ?> key;

    /** What to run after each change. */
    final List<Runnable> afterChange = new CopyOnWriteArrayList<>();

    private final Events events;
    private final Supplier<List<RowView>> views;
    private final List<Slot<E>> slots = new ArrayList<>();
    private final List<Runnable> pending = new ArrayList<>();
    private int firstShifted = Integer.MAX_VALUE;
    private boolean changing;

    ShownRows(Function<? super E, ?> key, Events events, Supplier<List<RowView>> views) {
        this.key = key;
        this.events = events;
        this.views = views;
    }

    int size() {
        return slots.size();
    }

    Slot<E> slot(int index) {
        return slots.get(index);
    }

    /** Whether a change is being applied, during which a selection means nothing. */
    boolean isChanging() {
        return changing;
    }

    @Override
    public void inserted(int index, List<E> rows) {
        pending.add(() -> insert(index, rows.stream().map(Slot<E>::new).toList()));
    }

    @Override
    public void removed(int index, int count) {
        pending.add(() -> remove(index, count));
    }

    @Override
    public void replaced(int index, E row) {
        pending.add(() -> {
            slots.get(index).value = row;
            slots.get(index).replaced = true;
            attempt(() -> events.fire(ListDataEvent.CONTENTS_CHANGED, index, index));
        });
    }

    @Override
    public void moved(int from, int to) {
        pending.add(() -> {
            Slot<E> slot = slots.get(from);
            slot.moved = true;
            remove(from, 1);
            insert(to, List.of(slot));
        });
    }

    private void insert(int index, List<Slot<E>> added) {
        slots.addAll(index, added);
        firstShifted = Math.min(firstShifted, index);
        attempt(() -> events.fire(ListDataEvent.INTERVAL_ADDED, index, index + added.size() - 1));
    }

    private void remove(int index, int count) {
        List<Slot<E>> range = slots.subList(index, index + count);
        range.forEach(slot -> slot.index = -1);
        range.clear();
        firstShifted = Math.min(firstShifted, index);
        attempt(() -> events.fire(ListDataEvent.INTERVAL_REMOVED, index, index + count - 1));
    }

    @Override
    public void caughtUp() {
        if (pending.isEmpty()) {
            return;
        }
        List<ViewState> states = new ArrayList<>();
        changing = true;
        try {
            for (RowView view : views.get()) {
                attempt(() -> states.add(new ViewState(view, this, pending.size() > MANY_EVENTS)));
            }
            pending.forEach(Runnable::run);
            for (; firstShifted < slots.size(); firstShifted++) {
                slots.get(firstShifted).index = firstShifted;
            }
            states.forEach(state -> attempt(state::restore));
        } finally {
            pending.clear();
            firstShifted = Integer.MAX_VALUE;
            changing = false;
        }
        afterChange.forEach(ShownRows::attempt);
    }

    /** A listener, renderer or comparator that throws must not leave the model part-way through a change. */
    private static void attempt(Runnable step) {
        try {
            step.run();
        } catch (Exception failure) {
            Binding.report(failure);
        }
    }
}

package dev.signals.engine.objects;

import dev.signals.internal.Failures;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Weak references to an object's dependents, in order of arrival, with amortised constant-time upkeep. They are weak so
 * that a receiver keeps no dropped sender alive.
 *
 * <p>An add takes the first empty cell with one compare-and-set, and a reader takes no lock. A sweep puts {@link #SEALED}
 * in that cell instead, and then replaces the array with a copy of the entries that are still needed.
 */
public final class WeakBag {
    private static final Reference<Dependent> SEALED = new WeakReference<>(null);
    private static final int SMALLEST = 4;

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<WeakBag, AtomicReferenceArray> CELLS =
            AtomicReferenceFieldUpdater.newUpdater(WeakBag.class, AtomicReferenceArray.class, "cells");

    private volatile AtomicReferenceArray<@Nullable Reference<?>> cells;

    /** Where to start looking for an empty cell. It is only a hint, so it needs no lock. */
    private int used;

    /** Guarded by this. */
    private int released;

    @SuppressWarnings("NullAway") // The updater sets the field, without the fence that an assignment would cost.
    WeakBag() {
        CELLS.lazySet(this, new AtomicReferenceArray<>(SMALLEST));
    }

    public void add(Reference<? extends Dependent> entry) {
        for (AtomicReferenceArray<@Nullable Reference<?>> seen = cells; !fill(seen, entry); seen = cells) {
            sweep(seen);
        }
    }

    /** Puts the entry in the first empty cell. Returns false if the array is full or sealed. */
    private boolean fill(AtomicReferenceArray<@Nullable Reference<?>> array, Reference<?> entry) {
        // The hint may be that of another array, so it counts only if the cell before it is filled.
        int hint = used;
        int at = hint > 0 && hint <= array.length() && array.get(hint - 1) != null ? hint - 1 : 0;
        while (at < array.length()) {
            Reference<?> present = array.get(at);
            if (present == SEALED) {
                return false;
            } else if (present != null) {
                at++;
            } else if (array.compareAndSet(at, null, entry)) {
                used = at + 1;
                return true;
            }
        }
        return false;
    }

    /** Notes that one entry no longer awaits the close. */
    public synchronized void release() {
        if (++released * 2 > used + SMALLEST) {
            sweep(cells);
        }
    }

    /** Replaces {@code old}, unless somebody else has, with an array that has room for as many entries again. */
    private synchronized void sweep(AtomicReferenceArray<@Nullable Reference<?>> old) {
        if (old != cells) {
            return;
        }
        fill(old, SEALED);
        List<Reference<?>> kept = new ArrayList<>();
        for (int i = 0; i < old.length(); i++) {
            Reference<?> entry = old.get(i);
            if (entry != null && entry.get() instanceof Dependent dependent && dependent.awaitsClose()) {
                kept.add(entry);
            }
        }
        used = kept.size();
        released = 0;
        cells = new AtomicReferenceArray<>(kept.toArray(new Reference<?>[kept.size() * 2 + SMALLEST]));
    }

    /** About how many entries there are. */
    public int size() {
        return used;
    }

    /** The entries of one type. */
    public <D> List<D> items(Class<D> type) {
        List<D> items = new ArrayList<>();
        AtomicReferenceArray<@Nullable Reference<?>> seen = cells;
        for (int i = 0; i < seen.length(); i++) {
            Reference<?> entry = seen.get(i);
            Object item = entry == null ? null : entry.get();
            if (type.isInstance(item)) {
                items.add(type.cast(item));
            }
        }
        return items;
    }

    /**
     * Tells each entry that the object has closed, and returns the failures so far. The object is marked as closed by
     * now, so whoever adds an entry that this misses sees the mark afterwards.
     */
    @Nullable
    Throwable closeAll(@Nullable Throwable earlier) {
        AtomicReferenceArray<@Nullable Reference<?>> seen = cells;
        Throwable failure = earlier;
        for (int i = 0; i < seen.length(); i++) {
            Reference<?> entry = seen.get(i);
            try {
                if (entry != null && entry.get() instanceof Dependent dependent) {
                    dependent.objectClosed();
                }
            } catch (Throwable next) {
                failure = Failures.add(failure, next);
            }
        }
        if (seen.length() > SMALLEST) {
            sweep(seen); // A closed object that somebody keeps should not keep a large array.
        }
        return failure;
    }
}

package dev.signals.engine.objects;

import dev.signals.internal.Failures;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Weak references to an object's dependents, in order of arrival, with amortised constant-time upkeep. They are weak so
 * that a receiver keeps no dropped sender alive.
 */
public final class WeakBag {
    private static final Reference<?>[] EMPTY = {};

    /** Cells below {@link #size} are never written again, so a reader needs the lock only to take both fields. */
    private Reference<?>[] entries = EMPTY;

    private int size;
    private int released;

    WeakBag() {}

    public synchronized void add(Reference<? extends Dependent> entry) {
        if (size == entries.length) {
            sweep();
        }
        entries[size++] = entry;
    }

    /** Notes that one entry no longer awaits the close. */
    public synchronized void release() {
        if (++released * 2 > size + 4) {
            sweep();
        }
    }

    /** Copies the entries that are still needed to an array with room for as many again. */
    private void sweep() {
        Reference<?>[] kept = new Reference<?>[size + 4];
        int count = 0;
        for (int i = 0; i < size; i++) {
            if (entries[i].get() instanceof Dependent dependent && dependent.awaitsClose()) {
                kept[count++] = entries[i];
            }
        }
        entries = kept.length == count * 2 + 4 ? kept : Arrays.copyOf(kept, count * 2 + 4);
        size = count;
        released = 0;
    }

    /** The number of entries, some of which may no longer be needed. */
    public synchronized int size() {
        return size;
    }

    /** The entries of one type. */
    public synchronized <D> List<D> items(Class<D> type) {
        List<D> items = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            Object item = entries[i].get();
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
        Reference<?>[] taken;
        int count;
        synchronized (this) {
            taken = entries;
            count = size;
        }
        Throwable failure = earlier;
        for (int i = 0; i < count; i++) {
            try {
                if (taken[i].get() instanceof Dependent dependent) {
                    dependent.objectClosed();
                }
            } catch (Throwable next) {
                failure = Failures.add(failure, next);
            }
        }
        if (count > 16) {
            synchronized (this) {
                sweep(); // A closed object that somebody keeps should not keep a large array.
            }
        }
        return failure;
    }
}

package dev.signals;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Weak references in order of arrival, with amortised constant-time upkeep. An object finds its signals and incoming
 * connections through these, without keeping their senders alive.
 */
final class WeakBag<E> {
    private final Predicate<E> needed;
    private ArrayList<WeakReference<E>> entries = new ArrayList<>(0);
    private int sweepAt = 8;
    private int unneeded;

    /** The predicate runs under the bag's lock, and must take no other. */
    WeakBag(Predicate<E> needed) {
        this.needed = needed;
    }

    synchronized void add(WeakReference<E> entry) {
        if (entries.size() >= sweepAt) {
            sweep();
        }
        entries.add(entry);
    }

    /** Notes that one entry is no longer needed. */
    synchronized void release() {
        if (++unneeded * 2 > entries.size()) {
            sweep();
        }
    }

    private void sweep() {
        ArrayList<WeakReference<E>> kept = new ArrayList<>();
        for (WeakReference<E> entry : entries) {
            E item = entry.get();
            if (item != null && needed.test(item)) {
                kept.add(entry);
            }
        }
        entries = kept;
        sweepAt = Math.max(8, kept.size() * 2);
        unneeded = 0;
    }

    synchronized int size() {
        return entries.size();
    }

    synchronized List<E> items() {
        List<E> items = new ArrayList<>(entries.size());
        for (WeakReference<E> entry : entries) {
            E item = entry.get();
            if (item != null) {
                items.add(item);
            }
        }
        return items;
    }
}

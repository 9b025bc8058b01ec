package dev.signals.engine.state;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The values that have been overwritten since a {@link View} was frozen. Its function may yet read any property, so every
 * writer keeps values for every open snapshot. Each value hangs on its own source, and the snapshot knows it only weakly, so a
 * function that waits keeps nothing alive that it could not read.
 */
final class Snapshot {
    private static final Snapshot[] NONE = {};

    /** All that graphs share. It is written only when a commit meets a running function of its own graph. */
    private static final AtomicReference<Snapshot[]> OPEN = new AtomicReference<>(NONE);

    /** What must be cleared at the close. It is guarded by this object's monitor. */
    private final List<WeakReference<Kept>> kept = new ArrayList<>(2);

    private int sweepAt = 64;
    private volatile boolean closed;

    /** An entry in a source's list of overwritten values. The list is written under its graph's lock. */
    static final class Kept {
        final Snapshot snapshot;
        volatile @Nullable Object value;
        volatile @Nullable Kept next;

        Kept(Snapshot snapshot, @Nullable Object value, @Nullable Kept next) {
            this.snapshot = snapshot;
            this.value = value;
            this.next = next;
        }
    }

    private Snapshot() {}

    private static Snapshot[] all() {
        return Objects.requireNonNull(OPEN.get());
    }

    static Snapshot open() {
        Snapshot snapshot = new Snapshot();
        while (true) {
            Snapshot[] before = all();
            Snapshot[] after = Arrays.copyOf(before, before.length + 1);
            after[before.length] = snapshot;
            if (OPEN.compareAndSet(before, after)) {
                return snapshot;
            }
        }
    }

    /** It may be repeated. */
    void close() {
        closed = true;
        for (boolean removed = false; !removed; ) {
            Snapshot[] before = all();
            Snapshot[] after = new Snapshot[before.length];
            int count = 0;
            for (Snapshot other : before) {
                if (other != this) {
                    after[count++] = other;
                }
            }
            removed = OPEN.compareAndSet(before, count == 0 ? NONE : Arrays.copyOf(after, count));
        }
        synchronized (this) {
            for (WeakReference<Kept> reference : kept) {
                Kept entry = reference.get();
                if (entry != null) {
                    entry.value = null;
                }
            }
            kept.clear();
        }
    }

    /** Keeps a source's value for the open snapshots that do not have one. The caller holds its lock, and will overwrite it. */
    static void keepForAll(SourceNode source) {
        for (Snapshot snapshot : all()) {
            if (snapshot.find(source) == null) {
                snapshot.keep(source, source.value);
            }
        }
    }

    /** Makes a value the one that this snapshot shows. The caller holds the source's lock. */
    synchronized void keep(SourceNode source, @Nullable Object value) {
        Kept entry = find(source);
        if (closed) {
            return;
        } else if (entry != null) {
            entry.value = value;
            return;
        }
        entry = new Kept(this, value, withoutClosed(source.kept));
        if (kept.size() >= sweepAt) {
            kept.removeIf(reference -> reference.get() == null);
            sweepAt = 2 * kept.size() + 64;
        }
        kept.add(new WeakReference<>(entry));
        source.kept = entry;
    }

    /** Unlinks the entries of closed snapshots, in a way that a reader who is walking the list can follow. */
    private static @Nullable Kept withoutClosed(@Nullable Kept first) {
        Kept head = null;
        Kept tail = null;
        for (Kept entry = first; entry != null; entry = entry.next) {
            if (!entry.snapshot.closed) {
                head = head != null ? head : entry;
                tail = entry;
            } else if (tail != null) {
                tail.next = entry.next;
            }
        }
        return head;
    }

    /** The source's entry, or null if it has not been overwritten. */
    @Nullable
    Kept find(SourceNode source) {
        Kept entry = source.kept;
        while (entry != null && entry.snapshot != this) {
            entry = entry.next;
        }
        return entry;
    }
}

package dev.signals.engine.connections;

import dev.signals.engine.objects.Dependent;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import dev.signals.spi.Named;
import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The connections of one signal, made at its first connect.
 *
 * <p>Emits read a {@link LinkSnapshot} and take no lock. Snapshots share one array: a connect writes past the end of
 * every older snapshot, and a disconnect puts {@link #GONE} in its cell, so each takes constant time. The array is
 * rebuilt when it is full or mostly gone.
 *
 * <p>The public signal stores the snapshot, which saves each emit one indirection; a subclass gives access to that field.
 * This object's lock guards the list and the state of its links, and no user code runs under it.
 */
public abstract class ConnectionList implements Dependent, Named {
    private static final Link[] NONE = {};

    /** Fills the cell of a link that was disconnected. */
    private static final Link GONE = new DirectLink(null, null, null);

    /** How many such cells an emit may have to pass, beyond one for each live link. */
    private static final int SLACK = 2;

    /** The index of a link that is among the {@link RankedLinks}. */
    private static final int RANKED = Integer.MAX_VALUE;

    public final @Nullable ObjectNode owner;
    final boolean isQuery;

    private final @Nullable OwnerEntry ownerEntry;
    private final LinkSnapshot empty = new LinkSnapshot(this, NONE, 0, null);

    /** How many links with no priority are connected. */
    private int live;

    private int weak;
    private int pins;
    private volatile @Nullable ConnectionWatcher watcher;

    protected ConnectionList(@Nullable ObjectNode owner, boolean isQuery) {
        this.owner = owner;
        this.isQuery = isQuery;
        this.ownerEntry = owner == null ? null : new OwnerEntry(this);
    }

    /** The public signal, which messages name. */
    public abstract Object signal();

    /** The name that the signal was given, or else its description. */
    protected String name() {
        return toString();
    }

    /** Reads the snapshot, as a volatile field. It is null until the list is the signal's. */
    protected abstract @Nullable LinkSnapshot load();

    /** Stores the snapshot: as a volatile write if {@code fenced}, and otherwise at least with release semantics. */
    protected abstract void store(LinkSnapshot snapshot, boolean fenced);

    /** Registers with the owner, so that its close finds every link, and returns the snapshot to start with. */
    public final LinkSnapshot open() {
        if (owner != null && ownerEntry != null) {
            owner.dependents().owned().add(ownerEntry);
        }
        return empty;
    }

    public final LinkSnapshot snapshot() {
        return Objects.requireNonNull(load());
    }

    /**
     * The snapshot for a close, or null if this list lost the race to become the signal's. It is read under the lock, so
     * a concurrent connect either is in it or sees that the owner has closed.
     */
    public final synchronized @Nullable LinkSnapshot settledSnapshot() {
        LinkSnapshot snapshot = load();
        return snapshot != null && snapshot.list == this ? snapshot : null;
    }

    /** Connects the link, unless either end is closed or one of the links to {@code among} is a {@code duplicate}. */
    final void add(Link link, @Nullable ObjectNode among, @Nullable Predicate<Link> duplicate) {
        ObjectNode receiver = link.receiver();
        if (hasClosedEnd(receiver) || !append(link, among, duplicate)) {
            link.abandon();
            return;
        }
        // A close marks its object and then ends the links that it finds. A link that it missed sees the mark here.
        if (hasClosedEnd(receiver)) {
            link.cancel();
        }
        ConnectionWatcher present = watcher;
        try {
            if (present != null) {
                present.connectionsChanged(this, true);
            }
        } catch (Throwable failure) {
            Failures.rethrow(Failures.attempt(failure, link::cancel));
        }
    }

    private boolean hasClosedEnd(@Nullable ObjectNode receiver) {
        return (owner != null && owner.isClosed()) || (receiver != null && receiver.isClosed());
    }

    private boolean append(Link link, @Nullable ObjectNode among, @Nullable Predicate<Link> duplicate) {
        if (weak > 0 && (snapshot().isFull() || link.options().priority != 0)) {
            expireWeak(); // This needs no lock, since it only decides when to clean up.
        }
        if (duplicate == null) {
            synchronized (this) {
                insert(link);
            }
            return true;
        }
        Set<Link> compared = new HashSet<>();
        LinkSnapshot seen = snapshot();
        for (List<Link> rivals = seen.linksTo(among); rivals.stream().noneMatch(duplicate); ) {
            // Comparing runs users' equals methods, so it is done outside the lock, and again for any newcomer.
            synchronized (this) {
                if (seen == load()) {
                    rivals.clear();
                } else {
                    compared.addAll(rivals);
                    seen = snapshot();
                    rivals = seen.linksTo(among);
                    rivals.removeAll(compared);
                }
                if (rivals.isEmpty()) {
                    insert(link);
                    return true;
                }
            }
        }
        return false;
    }

    private void insert(Link link) {
        LinkOptions options = link.options();
        LinkSnapshot old = snapshot();
        LinkSnapshot next;
        if (options.priority != 0) {
            next = new LinkSnapshot(this, old.links, old.unranked(), RankedLinks.with(old.ranked, link));
            link.index = RANKED;
            link.entering();
        } else {
            boolean full = old.isFull();
            Link[] links = full ? compact(old, live == 0 ? 1 : live * 2 + SLACK) : old.links;
            int index = full ? live : old.unranked();
            links[index] = link;
            next = new LinkSnapshot(this, links, index + 1, old.ranked);
            link.index = index;
            link.entering();
            live++;
        }
        weak += options.weak ? 1 : 0;
        // A caller that connects and then reads some state must not miss a change that is made and emitted meanwhile.
        store(next, true);
    }

    /** Takes a link out, and returns whether it was in. The caller holds this object's lock. */
    final boolean remove(Link link) {
        int index = link.index;
        if (index == Link.ABSENT) {
            return false;
        }
        link.index = Link.ABSENT;
        weak -= link.options().weak ? 1 : 0;
        LinkSnapshot old = snapshot();
        if (index == RANKED) {
            RankedLinks rest = Objects.requireNonNull(old.ranked).without(link);
            store(new LinkSnapshot(this, old.links, old.unranked(), rest), false);
            return true;
        }
        old.links[index] = GONE;
        live--;
        if (live == 0) {
            store(old.ranked == null ? empty : new LinkSnapshot(this, NONE, 0, old.ranked), false);
        } else if (old.unranked() - live > live + SLACK) {
            store(new LinkSnapshot(this, compact(old, live * 2 + SLACK), live, old.ranked), false);
        }
        return true;
    }

    /** Copies the connected links to the start of a new array. */
    private Link[] compact(LinkSnapshot old, int capacity) {
        Link[] fresh = new Link[capacity];
        int kept = 0;
        for (int i = 0; kept < live; i++) {
            Link link = old.links[i];
            if (link != GONE) {
                link.index = kept;
                fresh[kept++] = link;
            }
        }
        return fresh;
    }

    /** The number of connections, after disconnecting the weak ones whose receiver has been collected. */
    public final int count() {
        ConnectionWatcher present = watcher;
        int extra = present == null ? 0 : present.extraCount();
        synchronized (this) {
            if (weak == 0) {
                return linkCount() + extra;
            }
        }
        expireWeak();
        synchronized (this) {
            return linkCount() + extra;
        }
    }

    private int linkCount() {
        RankedLinks ranked = snapshot().ranked;
        return live + (ranked == null ? 0 : ranked.count());
    }

    private void expireWeak() {
        Link.cancelAll(snapshot().all(), link -> link.options().weak && link.receiver() == null);
    }

    public final synchronized boolean isEmpty() {
        return linkCount() == 0;
    }

    /** Sets the one watcher, and returns false if there is one already. The watcher is not called. */
    public final synchronized boolean watch(ConnectionWatcher only) {
        if (watcher != null) {
            return false;
        }
        watcher = only;
        return true;
    }

    /** Whether the signal has a {@code whileConnected} pair. */
    public final boolean isLazy() {
        return watcher instanceof LazySource;
    }

    /** Returns what the watcher threw, since the caller must finish the disconnect first. */
    final @Nullable Throwable tellWatcherOfDisconnect() {
        ConnectionWatcher present = watcher;
        return present == null ? null : Failures.attempt(null, () -> present.connectionsChanged(this, false));
    }

    /**
     * Makes the owner hold this list strongly, or with {@code false} undoes one such call. It is for what must be told of
     * the owner's close though nobody else may hold the signal. The caller holds this object's lock.
     */
    final void pin(boolean pin) {
        pins += pin ? 1 : -1;
        if (ownerEntry != null) {
            ownerEntry.pinned = pins > 0 ? this : null;
        }
    }

    @Override
    public final void objectClosed() {
        ConnectionWatcher present = watcher;
        if (present != null && present.postponesClose()) {
            return;
        }
        LinkSnapshot snapshot = settledSnapshot();
        if (snapshot != null) {
            snapshot.detachAll();
        }
    }

    @Override
    public final boolean awaitsClose() {
        return true;
    }

    @Override
    public final String toString() {
        return signal().toString();
    }

    /** The owner's reference to the list, which is weak unless the list is pinned. */
    private static final class OwnerEntry extends WeakReference<ConnectionList> {
        @Nullable
        ConnectionList pinned;

        OwnerEntry(ConnectionList list) {
            super(list);
        }

        /** Reads the strong field, since a shrinker removes a field that is only written. */
        @Override
        public @Nullable ConnectionList get() {
            ConnectionList strong = pinned;
            return strong != null ? strong : super.get();
        }
    }
}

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

    /** The index of a link that is in {@link #ranked}. */
    private static final int RANKED = Integer.MAX_VALUE;

    public final @Nullable ObjectNode owner;
    final boolean isQuery;

    /** Whether the values are states, of which a newer one makes an older one worthless. */
    boolean carriesState;

    private final @Nullable OwnerEntry ownerEntry;
    private Link[] links = NONE;
    private @Nullable RankedLinks ranked;
    private int size;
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

    /** Reads the snapshot, as a volatile field. It is null until the list is the signal's. */
    protected abstract @Nullable LinkSnapshot load();

    /** Stores the snapshot: as a volatile write if {@code fenced}, and otherwise at least with release semantics. */
    protected abstract void store(LinkSnapshot snapshot, boolean fenced);

    /** Registers with the owner, so that its close finds every link, and returns the snapshot to start with. */
    public final LinkSnapshot open() {
        if (owner != null && ownerEntry != null) {
            owner.dependents().owned.add(ownerEntry);
        }
        return new LinkSnapshot(this, NONE, 0, null);
    }

    /** Makes a queued call be skipped if a direct call has overtaken it. Call it before the first connect. */
    public final void markAsCarryingState() {
        carriesState = true;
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
        try {
            tellWatcher(true);
        } catch (Throwable failure) {
            Failures.rethrow(Failures.attempt(failure, link::cancel));
        }
    }

    private boolean hasClosedEnd(@Nullable ObjectNode receiver) {
        return (owner != null && owner.isClosed()) || (receiver != null && receiver.isClosed());
    }

    private boolean append(Link link, @Nullable ObjectNode among, @Nullable Predicate<Link> duplicate) {
        if (weak > 0 && (size == links.length || link.options().priority != 0)) {
            expireWeak(); // These reads need no lock, since they only decide when to clean up.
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
        if (options.priority != 0) {
            link.index = RANKED;
            link.entering();
            ranked = RankedLinks.with(ranked, link);
        } else {
            if (size == links.length) {
                rebuild(live == 0 ? 1 : live * 2 + SLACK);
            }
            link.index = size;
            link.entering();
            links[size++] = link;
            live++;
        }
        weak += options.weak ? 1 : 0;
        // A caller that connects and then reads some state must not miss a change that is made and emitted meanwhile.
        store(new LinkSnapshot(this, links, size, ranked), true);
    }

    /** Takes a link out, and returns whether it was in. The caller holds this object's lock. */
    final boolean remove(Link link) {
        int index = link.index;
        if (index == Link.ABSENT) {
            return false;
        }
        link.index = Link.ABSENT;
        weak -= link.options().weak ? 1 : 0;
        if (index == RANKED) {
            ranked = Objects.requireNonNull(ranked).without(link);
        } else {
            links[index] = GONE;
            live--;
            if (live > 0 && size - live <= live + SLACK) {
                return true;
            }
            rebuild(live == 0 ? 0 : live * 2 + SLACK);
        }
        store(new LinkSnapshot(this, links, size, ranked), false);
        return true;
    }

    private void rebuild(int capacity) {
        Link[] fresh = capacity == 0 ? NONE : new Link[capacity];
        int kept = 0;
        for (int i = 0; i < size; i++) {
            if (links[i] != GONE) {
                links[i].index = kept;
                fresh[kept++] = links[i];
            }
        }
        links = fresh;
        size = kept;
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
        return live + (ranked == null ? 0 : ranked.links.length);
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

    final void tellWatcher(boolean connected) {
        ConnectionWatcher present = watcher;
        if (present != null) {
            present.connectionsChanged(this, connected);
        }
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

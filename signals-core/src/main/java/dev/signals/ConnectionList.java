package dev.signals;

import dev.signals.internal.Failures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The connections of one signal.
 *
 * <p>Emits read a {@link Snapshot} and take no lock. Snapshots share one array: a connect writes past the end of every
 * older snapshot, and a disconnect puts {@link #GONE} in its cell, so each takes constant time. The array is
 * rebuilt when it is full or mostly gone. An emit on an old array still skips what was cut, because each link is asked
 * just before its call. This object's lock guards the list and the state of its links, and no user code runs under it.
 */
final class ConnectionList {
    private static final Link[] NONE = {};

    /** Fills the cell of a link that was cut. */
    private static final Link GONE = new DirectLink(null, null, null);

    /** How many gone cells an emit may have to pass, beyond one for each live link. */
    private static final int SLACK = 2;

    final Connectable<?> signal;

    private Link[] links = NONE;
    private int size;
    private int live;
    private int weak;
    private volatile @Nullable Activity activity;

    ConnectionList(Connectable<?> signal) {
        this.signal = signal;
    }

    /** The links that one emit visits. */
    static final class Snapshot {
        final ConnectionList list;
        final Link[] links;
        final int size;

        /** The link, if there is just one, which spares most emits the array. Removing it makes a new snapshot. */
        final @Nullable Link only;

        Snapshot(ConnectionList list, Link[] links, int size) {
            this.list = list;
            this.links = links;
            this.size = size;
            this.only = size == 1 ? links[0] : null;
        }

        /** The links to a receiver, or all for null; found from whichever side has fewer. */
        List<Link> linksTo(@Nullable SignalObject receiver) {
            List<Link> found = new ArrayList<>();
            boolean fromReceiver = receiver != null
                    && receiver != Binding.NOBODY
                    && receiver.ties().incoming.size() < size;
            for (Link link : receiver != null && fromReceiver
                    ? receiver.ties().incoming.items()
                    : Arrays.asList(links).subList(0, size)) {
                if (link.list() == list && link.isConnected() && (receiver == null || isTo(link, receiver))) {
                    found.add(link);
                }
            }
            return found;
        }

        private static boolean isTo(Link link, SignalObject receiver) {
            return link instanceof DirectLink ? receiver == Binding.NOBODY : link.receiver() == receiver;
        }
    }

    Snapshot emptySnapshot() {
        return new Snapshot(this, NONE, 0);
    }

    Snapshot snapshot() {
        return Objects.requireNonNull(signal.snapshot);
    }

    /** For a close: under the lock, a racing connect either is seen here, or sees that the owner has closed. */
    synchronized @Nullable Snapshot settledSnapshot() {
        return signal.snapshot;
    }

    /** Connects the link, unless either end is closed or one to its receiver is a {@code duplicate}. */
    void add(Link link, @Nullable SignalObject among, @Nullable Predicate<Link> duplicate) {
        if (hasClosedEnd(link) || !append(link, among, duplicate)) {
            link.refuse();
            return;
        }
        // A close marks its object and then cuts the links that it finds; a link it missed sees the mark here.
        if (hasClosedEnd(link)) {
            link.cancel();
        }
        try {
            changed();
        } catch (Throwable failure) {
            Failures.rethrow(Failures.attempt(failure, link::cancel));
        }
    }

    private boolean hasClosedEnd(Link link) {
        SignalObject receiver = link.receiver();
        return (signal.owner != null && signal.owner.isClosed()) || (receiver != null && receiver.isClosed());
    }

    private boolean append(Link link, @Nullable SignalObject among, @Nullable Predicate<Link> duplicate) {
        if (weak > 0 && size == links.length) {
            expireWeak(); // A racy look, which only decides when to sweep.
        }
        if (duplicate == null) {
            synchronized (this) {
                store(link);
            }
            return true;
        }
        Set<Link> compared = new HashSet<>();
        Snapshot seen = snapshot();
        for (List<Link> rivals = seen.linksTo(among); rivals.stream().noneMatch(duplicate); ) {
            // Comparing runs users' equals methods, so it is done outside the lock, and again for any newcomer.
            synchronized (this) {
                if (seen == signal.snapshot) {
                    rivals.clear();
                } else {
                    compared.addAll(rivals);
                    seen = snapshot();
                    rivals = seen.linksTo(among);
                    rivals.removeAll(compared);
                }
                if (rivals.isEmpty()) {
                    store(link);
                    return true;
                }
            }
        }
        return false;
    }

    private void store(Link link) {
        if (size == links.length) {
            rebuild(live == 0 ? 1 : live * 2 + SLACK);
        }
        link.index = size;
        link.entering();
        links[size++] = link;
        live++;
        weak += link.isWeak() ? 1 : 0;
        signal.publish(new Snapshot(this, links, size));
    }

    /** Takes a link out, and returns whether it was in. The caller holds this object's lock. */
    boolean remove(Link link) {
        if (link.index < 0) {
            return false;
        }
        links[link.index] = GONE;
        link.index = -1;
        live--;
        weak -= link.isWeak() ? 1 : 0;
        if (live == 0 || size - live > live + SLACK) {
            rebuild(live == 0 ? 0 : live * 2 + SLACK);
            signal.publish(new Snapshot(this, links, size));
        }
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

    int count() {
        synchronized (this) {
            if (weak == 0) {
                return live;
            }
        }
        expireWeak();
        synchronized (this) {
            return live;
        }
    }

    private void expireWeak() {
        Snapshot seen = snapshot();
        Link.cancelAll(
                Arrays.asList(seen.links).subList(0, seen.size), link -> link.isWeak() && link.receiver() == null);
    }

    synchronized boolean isEmpty() {
        return live == 0;
    }

    void watch(Activity watcher) {
        synchronized (this) {
            if (activity != null) {
                throw new IllegalStateException(signal + " has a whileConnected pair already. Do all the work in one");
            }
            activity = watcher;
        }
        changed();
    }

    /** See {@link Ties#keep}. */
    void keepForClose(Object part, boolean keep) {
        if (signal.owner != null) {
            signal.owner.ties().keep(part, keep);
        }
    }

    /** Called outside the lock after each add and remove. */
    void changed() {
        Activity watcher = activity;
        if (watcher != null) {
            watcher.update(this);
        }
    }
}

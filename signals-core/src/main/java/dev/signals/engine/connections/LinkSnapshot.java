package dev.signals.engine.connections;

import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.WeakBag;
import dev.signals.internal.Failures;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The links that one emit visits, in order. A link that has been disconnected since may still be here, so an emit checks
 * each link just before calling it.
 */
public final class LinkSnapshot {
    public final ConnectionList list;

    /** The links that have no priority. Snapshots share this array; see {@link ConnectionList}. */
    final Link[] links;

    /** The links that have a priority, or null if none has. */
    final @Nullable RankedLinks ranked;

    /** The number of links of both kinds. */
    final int size;

    /** The link, if there is just one, which spares most emits the array. Removing it makes a new snapshot. */
    final @Nullable Link only;

    LinkSnapshot(ConnectionList list, Link[] links, int unranked, @Nullable RankedLinks ranked) {
        this.list = list;
        this.links = links;
        this.ranked = ranked;
        this.size = unranked + (ranked == null ? 0 : ranked.size);
        this.only = size == 1 ? at(0) : null;
    }

    /** How many cells of {@link #links} are in use. */
    int unranked() {
        return ranked == null ? size : size - ranked.size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    boolean isFull() {
        return unranked() == links.length;
    }

    Link at(int position) {
        if (ranked == null) {
            return links[position];
        }
        int unranked = unranked();
        if (position < ranked.aboveZero) {
            return ranked.at(position);
        }
        return position - ranked.aboveZero < unranked
                ? links[position - ranked.aboveZero]
                : ranked.at(position - unranked);
    }

    List<Link> all() {
        List<Link> all = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            all.add(at(i));
        }
        return all;
    }

    /** The connected links to a receiver, or to any for null. It searches the receiver's links if those are fewer. */
    public List<Link> linksTo(@Nullable ObjectNode receiver) {
        WeakBag incoming = receiver == null || receiver == ObjectNode.NONE ? null : receiver.dependents().incoming;
        List<Link> found = incoming != null && incoming.size() < size ? incoming.items(Link.class) : all();
        found.removeIf(link ->
                link.list() != list || !link.isConnected() || (receiver != null && link.receiver() != receiver));
        return found;
    }

    /** Ends every link as a closing sender does, even if one throws. */
    void detachAll() {
        Throwable failure = null;
        for (int i = 0; i < size; i++) {
            failure = Failures.attempt(failure, at(i)::detach);
        }
        Failures.rethrow(failure);
    }
}

package dev.signals.engine.connections;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The links of one signal that have a priority, highest first. It is immutable, so a change copies it. They are kept
 * apart from the other links, which can then always be appended.
 */
final class RankedLinks {
    final Link[] links;

    /** How many run before the links that have no priority. */
    final int aboveZero;

    private RankedLinks(Link[] links) {
        this.links = links;
        this.aboveZero = countFrom(links, 1);
    }

    /** How many of the sorted links have at least that priority. */
    private static int countFrom(Link[] links, int priority) {
        int low = 0;
        int high = links.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (links[middle].options().priority >= priority) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Adds a link after those of the same priority. */
    static RankedLinks with(@Nullable RankedLinks present, Link link) {
        Link[] old = present == null ? new Link[0] : present.links;
        int at = countFrom(old, link.options().priority);
        Link[] next = Arrays.copyOf(old, old.length + 1);
        System.arraycopy(old, at, next, at + 1, old.length - at);
        next[at] = link;
        return new RankedLinks(next);
    }

    /** Returns null if that was the last. */
    @Nullable
    RankedLinks without(Link link) {
        int at = Arrays.asList(links).indexOf(link);
        Link[] next = Arrays.copyOf(links, links.length - 1);
        System.arraycopy(links, at + 1, next, at, next.length - at);
        return next.length == 0 ? null : new RankedLinks(next);
    }
}

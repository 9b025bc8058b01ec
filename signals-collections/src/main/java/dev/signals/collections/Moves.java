package dev.signals.collections;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives each move of a {@link RowDiff} the indexes that it has once the moves before it are made.
 *
 * <p>Rows move in their new order, and each lands ahead of the rows that still wait in the same place. So an index is the
 * sum of three counts of the rows before it: those that stay, those that have landed, and those that still wait. A Fenwick
 * tree keeps the last of these.
 */
final class Moves {
    private Moves() {}

    interface Listener {
        void moved(int from, int to);
    }

    /** Takes the rows that move, once in their old order and once in their new. */
    static <E extends @Nullable Object> void forEach(
            List<RowDiff.Entry<E>> sources, List<RowDiff.Entry<E>> targets, Listener listener) {
        int count = sources.size();
        int[] sourceIndexes = new int[count];
        int[] sourcePlaces = new int[count];
        int[] targetPlaces = new int[count];
        for (int i = 0; i < count; i++) {
            sourceIndexes[i] = sources.get(i).index;
            sourcePlaces[i] = sources.get(i).place;
            targetPlaces[i] = targets.get(i).place;
        }
        int[] gone = new int[count + 1];
        for (int landed = 0; landed < count; landed++) {
            int source = countBelow(sourceIndexes, count, Objects.requireNonNull(targets.get(landed).partner).index);
            int place = sourcePlaces[source];
            int from = place + countBelow(targetPlaces, landed, place + 1) + waitingAmongFirst(source, gone);
            for (int node = source + 1; node <= count; node += node & -node) {
                gone[node]++;
            }
            place = targetPlaces[landed];
            int to = place + landed + waitingAmongFirst(countBelow(sourcePlaces, count, place), gone);
            if (from != to) {
                listener.moved(from, to);
            }
        }
    }

    private static int waitingAmongFirst(int sources, int[] gone) {
        int waiting = sources;
        for (int node = sources; node > 0; node -= node & -node) {
            waiting -= gone[node];
        }
        return waiting;
    }

    /** How many of the first {@code length} numbers, which are sorted and may repeat, are below {@code limit}. */
    static int countBelow(int[] sorted, int length, int limit) {
        int low = 0;
        int high = length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < limit) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}

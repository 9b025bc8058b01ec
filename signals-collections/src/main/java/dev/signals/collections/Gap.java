package dev.signals.collections;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A range of an old list, and the range of a new list that took its place. Outside their gaps, the lists are the same. */
final class Gap {
    final int oldStart;
    final int oldEnd;
    final int newStart;
    final int newEnd;

    private Gap(int oldStart, int oldEnd, int newStart, int newEnd) {
        this.oldStart = oldStart;
        this.oldEnd = oldEnd;
        this.newStart = newStart;
        this.newEnd = newEnd;
    }

    /** The one gap between the rows that two lists start with and those that they end with. */
    static List<Gap> between(List<?> before, List<?> after) {
        int start = 0;
        int oldEnd = before.size();
        int newEnd = after.size();
        while (start < oldEnd && start < newEnd && before.get(start) == after.get(start)) {
            start++;
        }
        while (start < oldEnd && start < newEnd && before.get(oldEnd - 1) == after.get(newEnd - 1)) {
            oldEnd--;
            newEnd--;
        }
        return Collections.singletonList(new Gap(start, oldEnd, start, newEnd));
    }

    /** The gaps that the edits between two versions left, in order, or null if those edits are not known. */
    static @Nullable List<Gap> between(ListVersion<?> before, ListVersion<?> after) {
        List<History.Edit> edits = after.history.since(before.history);
        if (edits == null) {
            return null;
        }
        return edits.isEmpty() ? Collections.emptyList() : leftBy(edits);
    }

    /** Combines halves, as a merge sort does, which takes n log n for n edits. */
    private static List<Gap> leftBy(List<History.Edit> edits) {
        if (edits.size() == 1) {
            History.Edit edit = edits.get(0);
            int at = (int) edit.at;
            return Collections.singletonList(new Gap(at, at + edit.removed, at, at + edit.inserted));
        }
        int half = edits.size() / 2;
        return combine(leftBy(edits.subList(0, half)), leftBy(edits.subList(half, edits.size())));
    }

    /**
     * Given the gaps from list A to B and those from B to C, returns those from A to C. Both are walked in the order of B,
     * and gaps that overlap or touch there become one.
     */
    private static List<Gap> combine(List<Gap> first, List<Gap> second) {
        List<Gap> combined = new ArrayList<>();
        int i = 0;
        int j = 0;
        int toOld = 0; // What turns an index of B, past the gaps so far, into one of A.
        int toNew = 0; // The same for C.
        while (i < first.size() || j < second.size()) {
            int end = Math.min(
                    i < first.size() ? first.get(i).newStart : Integer.MAX_VALUE,
                    j < second.size() ? second.get(j).oldStart : Integer.MAX_VALUE);
            int oldStart = end + toOld;
            int newStart = end + toNew;
            while (true) {
                if (i < first.size() && first.get(i).newStart <= end) {
                    Gap gap = first.get(i++);
                    end = Math.max(end, gap.newEnd);
                    toOld = gap.oldEnd - gap.newEnd;
                } else if (j < second.size() && second.get(j).oldStart <= end) {
                    Gap gap = second.get(j++);
                    end = Math.max(end, gap.oldEnd);
                    toNew = gap.newEnd - gap.oldEnd;
                } else {
                    break;
                }
            }
            combined.add(new Gap(oldStart, end + toOld, newStart, end + toNew));
        }
        return combined;
    }
}

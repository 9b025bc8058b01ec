package dev.signals.examples.duplicates;

import java.util.Locale;

/** The totals so far. Each replaces the last, so a listener may skip some. {@code toCompare} is 0 while listing. */
record Progress(long files, long toCompare, long compared, long groups, long spareBytes, long problems) {
    int percent() {
        return toCompare == 0 ? 0 : (int) (100.0 * compared / toCompare);
    }

    String activity() {
        return toCompare == 0
                ? "Listing: " + count(files, "file")
                : "Comparing: " + percent() + "% of " + size(toCompare) + ", " + count(groups, "group");
    }

    String totals() {
        return count(files, "file") + ", " + count(groups, "group") + " of duplicates, " + size(spareBytes)
                + " in spare copies" + (problems == 0 ? "" : ", " + problems + " unreadable");
    }

    static String size(long bytes) {
        int unit = (63 - Long.numberOfLeadingZeros(bytes)) / 10;
        return unit == 0
                ? bytes + " B"
                : String.format(Locale.ROOT, "%.1f %ciB", bytes / Math.pow(1024, unit), "KMGTPE".charAt(unit - 1));
    }

    static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }
}

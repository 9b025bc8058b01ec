package dev.signals.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs groups of benchmarks, saves their results, and rewrites the documentation once every group has results. */
public final class Report {
    private Report() {}

    /**
     * Run in the root of the checkout. With no argument, it discards the saved results and runs every group. Otherwise
     * the arguments are {@code resume}, {@code report}, or the names of the groups to run.
     */
    public static void main(String[] args) throws Exception {
        Path results = Files.createDirectories(Path.of("benchmarks", "results"));
        if (args.length == 0) {
            for (Group group : Group.values()) {
                Files.deleteIfExists(group.file(results));
            }
        }
        for (Group group : chosen(List.of(args), results)) {
            long start = System.nanoTime();
            group.run(results, false);
            System.out.println("Saved " + group.file(results) + " after "
                    + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) + " s");
        }
        List<Group> missing = missing(results);
        if (missing.isEmpty()) {
            Pages.write(Path.of(""), results);
            System.out.println("Rewrote docs/performance.md, its chart, and the table in README.md");
        } else {
            System.out.println(
                    "The pages are unchanged, because " + missing + " have no results. Run: scripts/benchmark resume");
        }
    }

    static List<Group> chosen(List<String> args, Path results) {
        if (args.isEmpty() || args.equals(List.of("resume"))) {
            return missing(results);
        }
        return args.equals(List.of("report"))
                ? List.of()
                : args.stream().map(Group::named).toList();
    }

    private static List<Group> missing(Path results) {
        return Arrays.stream(Group.values())
                .filter(group -> !Files.exists(group.file(results)))
                .toList();
    }
}

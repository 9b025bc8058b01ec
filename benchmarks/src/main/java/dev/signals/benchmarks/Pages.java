package dev.signals.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes saved results into the documentation, between its marker comments. The prose around them is left alone. */
final class Pages {
    private static final String END = "<!-- /benchmark -->";

    /** The basic works that the README shows after the application works. */
    private static final List<String> HEADLINES = List.of(
            "Direct emit, slots: 1",
            "Direct emit, slots: 8",
            "Blocking round trip",
            "`emitSuspending` round trip to an `EventLoop`");

    private Pages() {}

    static void write(Path checkout, Path results) throws IOException {
        List<Score> application = Group.APPLICATION.scores(results);
        List<Score> noSpin = Group.NO_SPIN.scores(results);
        List<Score> busy = Group.BUSY.scores(results);
        List<Score> state = Group.STATE.scores(results);
        List<Score> basic = concat(Group.BASIC.scores(results), renamed(Group.ONE_CORE.scores(results), ", one core"));
        List<Score> headlines = basic.stream()
                .filter(score -> HEADLINES.contains(score.work()))
                .filter(score -> !score.isOurs() || score.peer().equals("signals"))
                .toList();

        replace(
                checkout.resolve("docs/performance.md"),
                Map.of(
                        "machine", Group.MACHINE.text(results),
                        "application", Tables.ratios(application, noSpin, busy),
                        "cold-start", Group.COLD_START.text(results),
                        "state", Tables.ratios(state),
                        "basic", Tables.ratios(withPeers(basic)),
                        "cpu", Group.CPU.text(results),
                        "memory", Group.MEMORY.text(results),
                        "growth", Group.GROWTH.text(results),
                        "times", Tables.times(concat(application, concat(state, basic)))));
        Files.writeString(checkout.resolve("docs/images/performance.svg"), Chart.svg(Tables.byWork(application)));
        replace(checkout.resolve("README.md"), Map.of("summary", Tables.ratios(concat(application, headlines))));
    }

    /** Leaves out the works that measure only this library, which have a time but no ratio. */
    private static List<Score> withPeers(List<Score> scores) {
        List<String> alone = Case.all().stream()
                .filter(benchmark -> benchmark.peers().stream().allMatch(Score::isOurs))
                .map(benchmark -> benchmark.work().value())
                .toList();
        return scores.stream().filter(score -> !alone.contains(score.work())).toList();
    }

    /** Replaces what stands between each block's markers. The page is not changed if a marker is missing. */
    static void replace(Path page, Map<String, String> blocks) throws IOException {
        String text = Files.readString(page);
        for (Map.Entry<String, String> block : blocks.entrySet()) {
            String marker = "<!-- benchmark: " + block.getKey() + " -->";
            int start = text.indexOf(marker);
            int end = text.indexOf(END, start);
            if (start < 0 || end < 0 || text.lastIndexOf("<!-- benchmark: ", end) != start) {
                throw new IllegalStateException(
                        page + " has no place for a table. Add the lines " + marker + " and " + END);
            }
            text = text.substring(0, start) + marker + "\n\n" + block.getValue() + "\n" + text.substring(end);
        }
        Files.writeString(page, text);
    }

    private static List<Score> renamed(List<Score> scores, String suffix) {
        return scores.stream()
                .map(score ->
                        new Score(score.work() + suffix, score.peer(), score.nanos(), score.error(), score.bytes()))
                .toList();
    }

    private static List<Score> concat(List<Score> first, List<Score> second) {
        List<Score> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }
}

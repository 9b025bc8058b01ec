package dev.signals.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs our side of the benchmarks on an earlier version's jars and on the present code. The two take turns, fork by fork,
 * so that a change in the machine's speed affects both.
 */
public final class Comparison {
    /** The benchmarks that 0.1.0 had. */
    private static final String DEFAULT =
            "\\.(Connect|Crowded|DirectEmit|FlowBurst|IdleCall|QueuedBurst|RoundTrip\\w*)\\.";

    private static final String CLASS_PATH = "java.class.path";

    private Comparison() {}

    /** The arguments are a folder with the earlier jars, and optionally a regex of benchmarks and a number of forks. */
    public static void main(String[] args) throws IOException, RunnerException {
        String present = System.getProperty(CLASS_PATH);
        String earlier = jarsIn(Path.of(args[0])) + File.pathSeparator + present;
        String regex = args.length > 1 ? args[1] : DEFAULT;
        int forks = args.length > 2 ? Integer.parseInt(args[2]) : 2;
        List<Case> cases = Case.all().stream()
                .filter(benchmark -> benchmark.matches(regex))
                .toList();
        if (cases.isEmpty() || forks < 1) {
            throw new IllegalArgumentException(
                    "Nothing to run: " + cases.size() + " benchmarks match " + regex + ", with " + forks + " forks");
        }
        System.out.print(
                "| Work | Before, ns | Now, ns | Ratio | Bytes before | Bytes now |\n| --- | ---: | ---: | ---: | ---: | ---: |\n");
        for (Case benchmark : cases) {
            List<Score> before = new ArrayList<>();
            List<Score> now = new ArrayList<>();
            for (int fork = 0; fork < forks; fork++) {
                before.addAll(runOn(earlier, benchmark));
                now.addAll(runOn(present, benchmark));
            }
            System.out.print(rows(before, now));
        }
    }

    private static String jarsIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            List<String> jars = files.map(Path::toString)
                    .filter(name -> name.endsWith(".jar"))
                    .toList();
            for (String library : List.of("signals-core", "signals-coroutines", "signals-java-interop")) {
                if (jars.stream().noneMatch(jar -> new File(jar).getName().startsWith(library))) {
                    throw new IllegalArgumentException(
                            folder + " has no jar of " + library + ". It needs all three libraries");
                }
            }
            return String.join(File.pathSeparator, jars);
        }
    }

    /** JMH gives each fork the class path that this property has at the time. */
    private static List<Score> runOn(String classPath, Case benchmark) throws RunnerException {
        System.setProperty(CLASS_PATH, classPath);
        return benchmark.run(
                new OptionsBuilder().forks(1).verbosity(VerboseMode.SILENT).build(), Score::isOurs);
    }

    /** Each time is the mean of the forks, followed by the fastest and the slowest. */
    static String rows(List<Score> before, List<Score> now) {
        StringBuilder rows = new StringBuilder();
        Map<String, List<Score>> earlier = byTitle(before);
        byTitle(now).forEach((title, forks) -> {
            List<Score> earlierForks = earlier.getOrDefault(title, List.of());
            rows.append(Tables.row(
                    title,
                    time(earlierForks),
                    time(forks),
                    Tables.ratio(nanos(forks).getAverage() / nanos(earlierForks).getAverage()),
                    bytes(earlierForks),
                    bytes(forks)));
        });
        return rows.toString();
    }

    private static Map<String, List<Score>> byTitle(List<Score> scores) {
        return scores.stream().collect(Collectors.groupingBy(Tables::title, LinkedHashMap::new, Collectors.toList()));
    }

    private static DoubleSummaryStatistics nanos(List<Score> forks) {
        return forks.stream().mapToDouble(Score::nanos).summaryStatistics();
    }

    private static String time(List<Score> forks) {
        DoubleSummaryStatistics nanos = nanos(forks);
        return String.format(Locale.ROOT, "%,.1f (%,.1f to %,.1f)", nanos.getAverage(), nanos.getMin(), nanos.getMax());
    }

    private static String bytes(List<Score> forks) {
        return String.format(
                Locale.ROOT,
                "%,.0f",
                forks.stream().mapToDouble(Score::bytes).average().orElseThrow());
    }
}

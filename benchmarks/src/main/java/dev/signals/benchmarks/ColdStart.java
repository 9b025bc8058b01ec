package dev.signals.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;

/** The time that a new JVM takes to collect its first value, most of which is the loading of classes. */
final class ColdStart {
    static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    private ColdStart() {}

    private record Timing(long sinceLaunch, long sinceMain) {}

    static String table(int launches) throws IOException, InterruptedException {
        List<Timing> ours = new ArrayList<>();
        List<Timing> theirs = new ArrayList<>();
        for (int i = 0; i < launches; i++) {
            ours.add(launch(FirstSignalValue.class));
            theirs.add(launch(FirstSharedFlowValue.class));
        }
        return "| Time to the first value | Signals, ms | `SharedFlow`, ms | Ratio |\n| --- | ---: | ---: | ---: |\n"
                + row("From launching the JVM", Timing::sinceLaunch, ours, theirs)
                + row("From the start of `main`", Timing::sinceMain, ours, theirs);
    }

    private static String row(String title, ToLongFunction<Timing> part, List<Timing> ours, List<Timing> theirs) {
        double our = medianMillis(ours, part);
        double their = medianMillis(theirs, part);
        return String.format(
                Locale.ROOT, "| %s | %,.0f | %,.0f | %s |\n", title, our, their, Tables.ratio(our / their));
    }

    private static double medianMillis(List<Timing> timings, ToLongFunction<Timing> part) {
        return timings.stream().mapToLong(part).sorted().toArray()[timings.size() / 2] / 1e6;
    }

    private static Timing launch(Class<?> program) throws IOException, InterruptedException {
        ProcessBuilder command = new ProcessBuilder(
                        JAVA.toString(), "-cp", System.getProperty("java.class.path"), program.getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        long start = System.nanoTime();
        Process process = command.start();
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            String sinceMain = output.readLine();
            long sinceLaunch = System.nanoTime() - start;
            if (process.waitFor() != 0 || sinceMain == null) {
                throw new IllegalStateException(program.getName() + " failed before it collected a value");
            }
            return new Timing(sinceLaunch, Long.parseLong(sinceMain));
        }
    }
}

package dev.signals.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** A part of the published run. Each saves its results in a file of its own, so a run can stop and resume between them. */
enum Group {
    APPLICATION(".tsv"),
    NO_SPIN(".tsv"),
    BUSY(".tsv"),
    STATE(".tsv"),
    BASIC(".tsv"),
    ONE_CORE(".tsv"),
    COLD_START(".md"),
    CPU(".md"),
    MEMORY(".md"),
    GROWTH(".md"),
    MACHINE(".md");

    private static final Path TASKSET = Path.of("/usr/bin/taskset");

    private final String extension;

    Group(String extension) {
        this.extension = extension;
    }

    static Group named(String name) {
        return Arrays.stream(values())
                .filter(group -> group.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "There is no group '" + name + "'. The groups are " + Arrays.toString(values())));
    }

    /** The name on the command line, and of the file. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Path file(Path results) {
        return results.resolve(this + extension);
    }

    /** The saved scores of a group that JMH runs. */
    List<Score> scores(Path results) throws IOException {
        return Files.readAllLines(file(results)).stream().map(Score::parse).toList();
    }

    /** The saved Markdown of any other group. */
    String text(Path results) throws IOException {
        return Files.readString(file(results));
    }

    /**
     * Measures, and saves the results only once they are complete.
     *
     * @param trial runs everything once, at a small size and with no forks, which shows only that it works
     */
    void run(Path results, boolean trial) throws Exception {
        Path partial = Files.writeString(results.resolve(this + ".partial"), measure(trial));
        Files.move(partial, file(results), StandardCopyOption.REPLACE_EXISTING);
    }

    private String measure(boolean trial) throws Exception {
        ChainedOptionsBuilder jmh = new OptionsBuilder().parent(trial ? trialSettings() : new OptionsBuilder().build());
        return switch (this) {
            case APPLICATION -> section(Work.Section.APPLICATION, jmh, peer -> true);
            // The peers ignore the property, so their scores in APPLICATION serve here too.
            case NO_SPIN ->
                section(
                        Work.Section.APPLICATION,
                        oneFork(jmh, trial).jvmArgsPrepend("-Ddev.signals.spin=false"),
                        Score::isOurs);
            case BUSY ->
                section(Work.Section.APPLICATION, besideBusyThreads(jmh, trial), peer -> !Score.isLowerBound(peer));
            case STATE -> section(Work.Section.STATE, jmh, peer -> true);
            case BASIC -> section(Work.Section.BASIC, jmh, peer -> true);
            case ONE_CORE -> onOneCore(jmh);
            case COLD_START -> ColdStart.table(trial ? 1 : 15);
            case CPU -> CpuCost.table(trial ? 10 : 4000);
            case MEMORY -> Footprint.table(trial ? 10_000 : 10_000_000);
            case GROWTH -> Growth.table(trial ? 1000 : 1);
            case MACHINE -> machine();
        };
    }

    private static Options trialSettings() {
        return new OptionsBuilder()
                .forks(0)
                .mode(Mode.SingleShotTime)
                .warmupIterations(0)
                .measurementIterations(1)
                .param("among", "1000")
                .verbosity(VerboseMode.SILENT)
                .build();
    }

    /** For the groups that only repeat works under another condition, to keep a whole run short. */
    private static ChainedOptionsBuilder oneFork(ChainedOptionsBuilder jmh, boolean trial) {
        return trial ? jmh : jmh.forks(1).measurementIterations(5);
    }

    /** Iterations are longer here, because the scheduler hands out cores in slices of milliseconds. */
    private static ChainedOptionsBuilder besideBusyThreads(ChainedOptionsBuilder jmh, boolean trial) {
        oneFork(jmh, trial).jvmArgsPrepend("-D" + BusyThreads.PROPERTY + "=true");
        return jmh.measurementTime(new TimeValue(400, TimeUnit.MILLISECONDS));
    }

    private static String section(Work.Section section, ChainedOptionsBuilder jmh, Predicate<String> peers)
            throws RunnerException {
        return lines(benchmark -> benchmark.work().section() == section, jmh, peers);
    }

    private static String lines(Predicate<Case> chosen, ChainedOptionsBuilder jmh, Predicate<String> peers)
            throws RunnerException {
        StringBuilder lines = new StringBuilder();
        for (Case benchmark : Case.all().stream().filter(chosen).toList()) {
            benchmark.run(jmh.build(), peers).forEach(score -> lines.append(score.toLine()));
        }
        return lines.toString();
    }

    /** Forks through a script that pins the JVM to one core. */
    private static String onOneCore(ChainedOptionsBuilder jmh) throws IOException, RunnerException {
        if (!Files.isExecutable(TASKSET)) {
            System.err.println("There is no " + TASKSET + ", so the runs on one core are left out");
            return "";
        }
        Path script = Files.createTempFile("java-on-one-core", ".sh");
        try {
            Files.writeString(script, "#!/bin/sh\nexec " + TASKSET + " -c 0 '" + ColdStart.JAVA + "' \"$@\"\n");
            if (!script.toFile().setExecutable(true)) {
                throw new IOException("Cannot make " + script + " executable");
            }
            return lines(
                    benchmark -> benchmark.matches("RoundTrip\\.call|QueuedBurst\\.oneProducer"),
                    jmh.jvm(script.toString()),
                    List.of("signals", "executor")::contains);
        } finally {
            Files.delete(script);
        }
    }

    private static String machine() throws IOException {
        Path cpuInfo = Path.of("/proc/cpuinfo");
        String processor = (Files.isReadable(cpuInfo) ? Files.readAllLines(cpuInfo) : List.<String>of())
                .stream()
                        .filter(line -> line.startsWith("model name"))
                        .map(line -> line.substring(line.indexOf(':') + 1).strip())
                        .findFirst()
                        .orElse(System.getProperty("os.arch"));
        return String.format(
                Locale.ROOT,
                "The figures were measured on %d cores (%s), with %s %s and %s %s.\n",
                Runtime.getRuntime().availableProcessors(),
                processor,
                System.getProperty("os.name"),
                System.getProperty("os.version").replaceFirst("^(\\d+\\.\\d+).*", "$1"),
                System.getProperty("java.vm.name"),
                System.getProperty("java.version"));
    }
}

package dev.signals.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs every benchmark, and writes the tables and the chart. */
public final class Report {
    private Report() {}

    /** Writes {@code results.md} and {@code performance.svg} into the folder {@code args[0]}. */
    public static void main(String[] args) throws Exception {
        Path folder = Files.createDirectories(Path.of(args[0]));
        List<Score> scores = run(new OptionsBuilder(), "");
        scores.addAll(runOnOneCore(folder));
        write(folder, scores, List.of(CpuCost.table(4000), Footprint.table(10_000_000), Growth.table(1)));
    }

    static void write(Path folder, List<Score> scores, List<String> otherTables) throws IOException {
        Map<String, List<Score>> byWork =
                scores.stream().collect(Collectors.groupingBy(Score::work, LinkedHashMap::new, Collectors.toList()));
        byWork.values().forEach(peers -> peers.sort(Comparator.comparingDouble(Score::nanos)));
        StringBuilder text =
                new StringBuilder("| Work | Peer | ns | ± | Bytes |\n| --- | --- | ---: | ---: | ---: |\n");
        byWork.forEach((work, peers) -> peers.forEach(score -> text.append(String.format(
                Locale.ROOT,
                "| %s | %s | %,.1f | %,.1f | %,.0f |\n",
                score == peers.get(0) ? work : "",
                score.isOurs() ? "**" + score.peer() + "**" : score.peer(),
                score.nanos(),
                score.error(),
                score.bytes()))));
        otherTables.forEach(table -> text.append('\n').append(table));
        Files.writeString(folder.resolve("results.md"), text);
        Files.writeString(folder.resolve("performance.svg"), Chart.svg(byWork));
    }

    static List<Score> run(ChainedOptionsBuilder options, String suffix) throws RunnerException {
        List<Score> scores = new ArrayList<>();
        for (RunResult result : new Runner(options.addProfiler(GCProfiler.class)
                        .shouldFailOnError(true)
                        .build())
                .run()) {
            Result<?> time = result.getPrimaryResult();
            Result<?> bytes = result.getSecondaryResults().get("gc.alloc.rate.norm");
            scores.add(new Score(
                    workOf(result.getParams()) + suffix,
                    result.getParams().getParam("peer"),
                    time.getScore(),
                    time.getScoreError(),
                    bytes == null ? Double.NaN : bytes.getScore()));
        }
        return scores;
    }

    /** Forks through a script that pins the JVM to one core, where there is a {@code taskset}. */
    private static List<Score> runOnOneCore(Path folder) throws IOException, RunnerException {
        if (!new File("/usr/bin/taskset").canExecute()) {
            System.err.println("No taskset here, so the runs on one core are left out");
            return List.of();
        }
        Path script = folder.resolve("java-on-one-core").toAbsolutePath();
        Files.writeString(
                script,
                "#!/bin/sh\nexec /usr/bin/taskset -c 0 '" + Path.of(System.getProperty("java.home"), "bin", "java")
                        + "' \"$@\"\n");
        if (!script.toFile().setExecutable(true)) {
            throw new IOException("Cannot make " + script + " executable");
        }
        return run(
                new OptionsBuilder()
                        .jvm(script.toString())
                        .include("RoundTrip")
                        .include("QueuedBurst.oneProducer")
                        .param("peer", "signals", "executor"),
                ", one core");
    }

    private static String workOf(BenchmarkParams params) {
        String name =
                params.getBenchmark().substring(Report.class.getPackageName().length() + 1);
        return switch (name) {
            case "DirectEmit.emit" -> "Direct emit, slots: " + params.getParam("slots");
            case "QueuedBurst.oneProducer" -> "Queued burst";
            case "QueuedBurst.twoProducers" -> "Queued burst, two producers";
            case "FlowBurst.burst" -> "Burst through a Flow";
            case "RoundTrip.call" -> "Round trip";
            case "IdleCall.call" -> "Call to an idle loop";
            case "Crowded.burst" -> "Queued burst, eight loops";
            case "Crowded.roundTrip" -> "Round trip, eight loops";
            case "Connect.connectAndDisconnect" -> "Connect and disconnect among " + params.getParam("among");
            default -> name;
        };
    }
}

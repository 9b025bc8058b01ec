package dev.signals.benchmarks;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One benchmark method, by its qualified name, with the peers that it can run. */
record Case(String name, Work work, List<String> peers) {
    /** Every benchmark that JMH knows, ordered by name. */
    static List<Case> all() {
        return BenchmarkList.defaultList()
                .getAll(OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT), List.of())
                .stream()
                .sorted()
                .map(Case::of)
                .toList();
    }

    private static Case of(BenchmarkListEntry entry) {
        String name = entry.getUsername();
        Work work = Objects.requireNonNull(methodOf(entry).getAnnotation(Work.class), name + " needs a @Work");
        return new Case(
                name,
                work,
                List.of(Objects.requireNonNull(entry.getParams().get().get("peer"), name + " needs a peer")));
    }

    private static Method methodOf(BenchmarkListEntry entry) {
        String owner = entry.getUserClassQName();
        try {
            return Arrays.stream(Class.forName(owner).getMethods())
                    .filter(method -> entry.getUsername().equals(owner + "." + method.getName()))
                    .findFirst()
                    .orElseThrow();
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("JMH's list of benchmarks is out of date. Rebuild the module", e);
        }
    }

    boolean matches(String regex) {
        return Pattern.compile(regex).matcher(name).find();
    }

    /** Runs the chosen peers. The {@code settings} override the benchmark's annotations. */
    List<Score> run(Options settings, Predicate<String> chosen) throws RunnerException {
        Options options = new OptionsBuilder()
                .parent(settings)
                .include("^" + Pattern.quote(name) + "$")
                .param("peer", peers.stream().filter(chosen).toArray(String[]::new))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .build();
        List<Score> scores = new ArrayList<>();
        for (RunResult result : new Runner(options).run()) {
            Result<?> time = result.getPrimaryResult();
            Result<?> bytes = result.getSecondaryResults().get("gc.alloc.rate.norm");
            scores.add(new Score(
                    title(result.getParams()),
                    result.getParams().getParam("peer"),
                    time.getScore(),
                    time.getScoreError(),
                    bytes == null ? Double.NaN : bytes.getScore()));
        }
        return scores;
    }

    private String title(BenchmarkParams params) {
        String title = work.value();
        for (String key : params.getParamsKeys()) {
            String value = params.getParam(key);
            title = title.replace(
                    "{" + key + "}",
                    value.matches("\\d+") ? String.format(Locale.ROOT, "%,d", Long.parseLong(value)) : value);
        }
        return title;
    }
}

package dev.signals.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Checks that everything runs and is reported. It judges no figure. */
class BenchmarksRunTest {
    @Test
    @Timeout(240)
    void everyBenchmarkRunsOnceAndReachesTheReport(@TempDir Path folder) throws Exception {
        System.setProperty("jmh.ignoreLock", "true");
        List<Score> scores = Report.run(
                new OptionsBuilder()
                        .forks(0)
                        .mode(Mode.SingleShotTime)
                        .warmupIterations(0)
                        .measurementIterations(1)
                        .param("among", "1000")
                        .verbosity(VerboseMode.SILENT),
                "");
        Report.write(folder, scores, List.of(CpuCost.table(10), Footprint.table(10_000), Growth.table(1000)));

        assertThat(scores).allMatch(score -> score.nanos() > 0);
        assertThat(scores.stream().filter(Score::isOurs).map(Score::work).distinct())
                .hasSizeGreaterThanOrEqualTo(19);
        assertThat(folder.resolve("results.md"))
                .content()
                .contains("| Round trip |", "| executor |", "| Lane |", "| Timers started");
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(folder.resolve("performance.svg").toFile())
                        .getElementsByTagName("rect")
                        .getLength())
                .isEqualTo(scores.size() + 1);
    }
}

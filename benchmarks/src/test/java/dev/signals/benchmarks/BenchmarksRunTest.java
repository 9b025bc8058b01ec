package dev.signals.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Checks that everything runs and is reported. It judges no figure. */
class BenchmarksRunTest {
    @Test
    @Timeout(240)
    void everyBenchmarkRunsOnceAndReachesThePages(@TempDir Path checkout) throws Exception {
        System.setProperty("jmh.ignoreLock", "true");
        Path results = Files.createDirectories(checkout.resolve("results"));
        Files.createDirectories(checkout.resolve("docs/images"));
        for (String page : List.of("README.md", "docs/performance.md")) {
            String text = Files.readString(Path.of(System.getProperty("signals.root"), page));
            Files.writeString(checkout.resolve(page), text.replaceAll("(?m)^\\|.*\\R", ""));
        }

        for (Group group : EnumSet.complementOf(EnumSet.of(Group.BUSY))) {
            group.run(results, true);
        }
        // With no forks, this group would only repeat the first.
        Files.copy(Group.APPLICATION.file(results), Group.BUSY.file(results));
        Pages.write(checkout, results);

        String page = Files.readString(checkout.resolve("docs/performance.md"));
        for (Case benchmark : Case.all()) {
            assertThat(page).contains("| " + benchmark.work().value().replaceFirst("\\{.*", ""));
        }
        assertThat(page).contains("| From launching the JVM |", "| An executor |", "| Lane |", "| Timers started");

        List<Score> application = Group.APPLICATION.scores(results);
        assertThat(application).hasSizeGreaterThan(20).allMatch(score -> score.nanos() > 0);
        assertThat(checkout.resolve("README.md"))
                .content()
                .containsSubsequence(
                        "| Burst to 16 flow collectors",
                        "| Direct emit, slots: 1 |",
                        "| Direct emit, slots: 8 |",
                        "| Blocking round trip |",
                        "| `emitSuspending` round trip");
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(checkout.resolve("docs/images/performance.svg").toFile())
                        .getElementsByTagName("rect")
                        .getLength())
                .isEqualTo(application.size() + 1);
    }
}

package dev.signals.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the report's arithmetic and its handling of files, on made-up scores. */
class ReportTest {
    private static Score score(String peer, double nanos) {
        return new Score("Burst", peer, nanos, 1, 8);
    }

    @Test
    void aRatioIsAgainstTheFastestPeerThatIsNoLowerBound() {
        String table = Tables.ratios(List.of(
                score("signals", 2),
                score("signalsAuto", 60),
                score("bareArray", 1),
                score("channel", 90),
                score("rxJava", 40)));

        assertThat(table).endsWith("| Burst | RxJava | 0.05 |\n| Burst, auto connection | RxJava | **1.50** |\n");
    }

    @Test
    void besideBusyThreadsThePeersAreThoseOfThatRun() {
        String table = Tables.ratios(
                List.of(score("signals", 10), score("channel", 20), score("rxJava", 40)),
                List.of(score("signals", 30)),
                List.of(score("signals", 100), score("channel", 800), score("rxJava", 400)));

        assertThat(table).endsWith("| Burst | `Channel` | 0.50 | **1.50** | 0.25 (RxJava) |\n");
    }

    @Test
    void aComparisonAveragesTheForks() {
        assertThat(Comparison.rows(List.of(score("signals", 10), score("signals", 30)), List.of(score("signals", 25))))
                .isEqualTo("| Burst | 20.0 (10.0 to 30.0) | 25.0 (25.0 to 25.0) | **1.25** | 8 | 8 |\n");
    }

    @Test
    void onlyTheTextBetweenMarkersChanges(@TempDir Path folder) throws IOException {
        Path page =
                Files.writeString(folder.resolve("page.md"), "a\n<!-- benchmark: x -->\nold\n<!-- /benchmark -->\nb\n");

        Pages.replace(page, Map.of("x", "new\n"));

        assertThat(page).hasContent("a\n<!-- benchmark: x -->\n\nnew\n\n<!-- /benchmark -->\nb\n");
    }

    @Test
    void aMissingMarkerLeavesThePageAsItWas(@TempDir Path folder) throws IOException {
        String text = "<!-- benchmark: x -->\nprose\n<!-- benchmark: y -->\n<!-- /benchmark -->\n";
        Path page = Files.writeString(folder.resolve("page.md"), text);

        for (String block : List.of("x", "z")) {
            assertThatThrownBy(() -> Pages.replace(page, Map.of(block, "new\n")))
                    .hasMessageContaining("<!-- benchmark: " + block + " -->");
        }
        assertThat(page).hasContent(text);
    }

    @Test
    void resumingSkipsTheSavedGroups(@TempDir Path results) throws IOException {
        Files.writeString(Group.APPLICATION.file(results), score("signals", 10).toLine());

        assertThat(Group.APPLICATION.scores(results)).containsExactly(score("signals", 10));
        assertThat(Report.chosen(List.of("resume"), results))
                .hasSize(Group.values().length - 1)
                .doesNotContain(Group.APPLICATION);
        assertThat(Report.chosen(List.of("report"), results)).isEmpty();
        assertThat(Report.chosen(List.of("application", "no-spin"), results))
                .containsExactly(Group.APPLICATION, Group.NO_SPIN);
        assertThatThrownBy(() -> Report.chosen(List.of("fast"), results)).hasMessageContainingAll("'fast'", "no-spin");
    }
}

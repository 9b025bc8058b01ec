package dev.signals.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Presents scores as Markdown tables. A ratio is our time divided by that of the fastest peer at the same work. */
final class Tables {
    private Tables() {}

    /** The scores of each work, fastest first. The works keep their order. */
    static Map<String, List<Score>> byWork(List<Score> scores) {
        Map<String, List<Score>> works =
                scores.stream().collect(Collectors.groupingBy(Score::work, LinkedHashMap::new, Collectors.toList()));
        works.replaceAll((work, peers) ->
                peers.stream().sorted(Comparator.comparingDouble(Score::nanos)).toList());
        return works;
    }

    /** One row for each of our scores. */
    static String ratios(List<Score> scores) {
        StringBuilder table = new StringBuilder("| Work | Best peer | Ratio |\n| --- | --- | ---: |\n");
        for (Score ours : ours(scores)) {
            Score best = bestPeer(ours, scores);
            table.append(row(title(ours), best.peerName(), ratio(ours.nanos() / best.nanos())));
        }
        return table.toString();
    }

    /** The same rows with two more conditions. Beside busy threads the best peer may be another, which is then named. */
    static String ratios(List<Score> usual, List<Score> noSpin, List<Score> busy) {
        StringBuilder table = new StringBuilder("""
                | Work | Best peer | Ratio | With spinning off | Beside threads that compute |
                | --- | --- | ---: | ---: | ---: |
                """);
        for (Score ours : ours(usual)) {
            Score best = bestPeer(ours, usual);
            Score busyBest = bestPeer(ours, busy);
            table.append(row(
                    title(ours),
                    best.peerName(),
                    ratio(ours.nanos() / best.nanos()),
                    ratio(same(ours, noSpin).nanos() / best.nanos()),
                    ratio(same(ours, busy).nanos() / busyBest.nanos())
                            + (busyBest.peer().equals(best.peer()) ? "" : " (" + busyBest.peerName() + ")")));
        }
        return table.toString();
    }

    /** One row for each score. */
    static String times(List<Score> scores) {
        StringBuilder table =
                new StringBuilder("| Work | Peer | ns | ± | Bytes |\n| --- | --- | ---: | ---: | ---: |\n");
        byWork(scores)
                .forEach((work, peers) -> peers.forEach(score -> table.append(row(
                        score == peers.get(0) ? work : "",
                        score.isOurs() ? "**" + score.peerName() + "**" : score.peerName(),
                        String.format(Locale.ROOT, "%,.1f", score.nanos()),
                        String.format(Locale.ROOT, "%,.1f", score.error()),
                        String.format(Locale.ROOT, "%,.0f", score.bytes())))));
        return table.toString();
    }

    /** Two decimals, or two significant digits for a small ratio. A loss is bold. */
    static String ratio(double ratio) {
        BigDecimal exact = BigDecimal.valueOf(ratio);
        BigDecimal shown = ratio < 0.1 ? exact.round(new MathContext(2)) : exact.setScale(2, RoundingMode.HALF_UP);
        return shown.compareTo(BigDecimal.ONE) > 0 ? "**" + shown.toPlainString() + "**" : shown.toPlainString();
    }

    static String row(String... cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    /** The work, and which of our variants ran it: "Direct emit, auto connection". */
    static String title(Score ours) {
        return ours.work() + ours.peerName().substring("Signals".length());
    }

    private static List<Score> ours(List<Score> scores) {
        return scores.stream().filter(Score::isOurs).toList();
    }

    private static Score bestPeer(Score ours, List<Score> scores) {
        return scores.stream()
                .filter(score ->
                        score.work().equals(ours.work()) && !score.isOurs() && !Score.isLowerBound(score.peer()))
                .min(Comparator.comparingDouble(Score::nanos))
                .orElseThrow(() -> missing(ours));
    }

    private static Score same(Score ours, List<Score> scores) {
        return scores.stream()
                .filter(score ->
                        score.work().equals(ours.work()) && score.peer().equals(ours.peer()))
                .findFirst()
                .orElseThrow(() -> missing(ours));
    }

    private static IllegalStateException missing(Score ours) {
        return new IllegalStateException("The saved results lack a score to compare with '" + title(ours)
                + "'. Give the benchmark a peer, or run again the groups that were saved before it was added");
    }
}

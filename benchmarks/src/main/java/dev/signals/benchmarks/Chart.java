package dev.signals.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws scores as an SVG: a panel for each kind of work, with bars on a linear scale. */
final class Chart {
    private static final int PANEL_WIDTH = 540;
    private static final int LABEL_WIDTH = 170;
    private static final int BAR_WIDTH = 280;
    private static final int ROW = 18;

    private Chart() {}

    static String svg(Map<String, List<Score>> panels) {
        StringBuilder body = new StringBuilder();
        int[] heights = {34, 34};
        panels.forEach((title, scores) -> {
            int column = heights[0] <= heights[1] ? 0 : 1;
            heights[column] = panel(body, title, scores, column * PANEL_WIDTH + 10, heights[column]);
        });
        return String.format(Locale.ROOT, """
                <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">
                <rect width="100%%" height="100%%" fill="white"/>
                <text x="10" y="20">Nanoseconds for each operation; shorter is better. Each panel has its own scale.</text>
                %s</svg>
                """, PANEL_WIDTH * 2 + 10, Math.max(heights[0], heights[1]), body);
    }

    /** Turns a table's Markdown into XML text. */
    private static String plain(String markdown) {
        return markdown.replace("`", "").replace("&", "&amp;").replace("<", "&lt;");
    }

    /** Returns the height reached. */
    private static int panel(StringBuilder svg, String title, List<Score> scores, int x, int top) {
        double longest = scores.stream().mapToDouble(Score::nanos).max().orElse(1);
        int y = top + ROW;
        svg.append(String.format(
                Locale.ROOT, "<text x=\"%d\" y=\"%d\" font-weight=\"bold\">%s</text>\n", x, y, plain(title)));
        for (Score score : scores) {
            y += ROW;
            long width = Math.max(1, Math.round(BAR_WIDTH * score.nanos() / longest));
            svg.append(String.format(
                    Locale.ROOT,
                    "<text x=\"%d\" y=\"%d\">%s</text><rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"13\" fill=\"%s\"/><text x=\"%d\" y=\"%d\">%,.1f</text>\n",
                    x,
                    y,
                    plain(score.peerName()),
                    x + LABEL_WIDTH,
                    y - 11,
                    width,
                    score.isOurs() ? "#1a7f37" : "#9aa4af",
                    x + LABEL_WIDTH + width + 5,
                    y,
                    score.nanos()));
        }
        return y + ROW;
    }
}

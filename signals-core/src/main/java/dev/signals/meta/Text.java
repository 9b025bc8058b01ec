package dev.signals.meta;

import dev.signals.SignalObject;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Puts names into messages. A name may come from anywhere, so it is kept to one line. */
final class Text {
    private static final int LONGEST_QUOTE = 120;
    private static final int LONGEST_LIST = 20;

    private Text() {}

    /** Names an object without running its code. */
    static String describe(Object object) {
        String name = object instanceof SignalObject named ? named.objectName() : "";
        return Shape.simpleName(object.getClass()) + (name.isEmpty() ? "" : " '" + printable(name) + "'");
    }

    static String quote(String text) {
        return "'" + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }

    /** Spells out the characters that break a line, steer a terminal or turn the text round. */
    static String printable(String text) {
        StringBuilder out = new StringBuilder();
        text.codePoints().forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.SURROGATE,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR ->
                    out.append(c == '\n' ? "\\n" : String.format(Locale.ROOT, "\\u%04x", c));
                default -> out.appendCodePoint(c);
            }
        });
        return out.toString();
    }

    static String list(Collection<?> items) {
        return items.stream().limit(LONGEST_LIST).map(Object::toString).collect(Collectors.joining(", "))
                + (items.size() > LONGEST_LIST ? " and " + (items.size() - LONGEST_LIST) + " more" : "");
    }

    /** A sentence with the near misses of {@code wanted}, or with all there is if nothing is near. */
    static <T> String suggest(String wanted, List<T> all, Function<T, String> nameOf) {
        List<T> near =
                all.stream().filter(item -> isNear(wanted, nameOf.apply(item))).collect(Collectors.toList());
        if (!near.isEmpty()) {
            return "Did you mean " + list(near) + "?";
        }
        return all.isEmpty() ? "There are none." : "There are: " + list(all) + ".";
    }

    private static boolean isNear(String wanted, String present) {
        String a = wanted.toLowerCase(Locale.ROOT);
        String b = present.toLowerCase(Locale.ROOT);
        int allowed = Math.max(2, b.length() / 4);
        return (Math.min(a.length(), b.length()) > 2 && (a.contains(b) || b.contains(a)))
                || (Math.abs(a.length() - b.length()) <= allowed && edits(a, b) <= allowed);
    }

    private static int edits(String a, String b) {
        int[] row = new int[b.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                int replace = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}

package dev.signals.meta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class SignatureParserTest {
    /** Each class with the ways to write it. A space stands between tokens. */
    private static final List<Map.Entry<Class<?>, List<String>>> SPELLINGS = List.of(
            Map.entry(int.class, List.of("int", "Integer", "Int", "Int ?", "java . lang . Integer", "kotlin . Int")),
            Map.entry(Character.class, List.of("char", "Char", "Character")),
            Map.entry(long.class, List.of("long", "Long")),
            Map.entry(Object.class, List.of("Object", "Any ?", "kotlin . Any")),
            Map.entry(String.class, List.of("String", "kotlin . String", "@ Nullable String", "java . lang . String")),
            Map.entry(int[].class, List.of("int [ ]", "int ...", "IntArray", "Array < Int >")),
            Map.entry(String[][].class, List.of("String [ ] [ ]", "String [ ] ...", "Array < out Array < String > >")),
            Map.entry(java.sql.Date.class, List.of("java . sql . Date")),
            Map.entry(java.util.Date.class, List.of("java . util . Date")),
            Map.entry(
                    List.class,
                    List.of(
                            "List",
                            "List < * >",
                            "MutableList < in Int >",
                            "kotlin . collections . List < Int ? >",
                            "java . util . List < ? extends Map < String , int [ ] > >")),
            Map.entry(
                    Map.Entry.class, List.of("Entry", "Map . Entry < ? , ? super Long >", "java . util . Map$Entry")));

    @Property(seed = "17", tries = 500)
    void everySpellingMeansItsOwnTypesAndNoOthers(@ForAll long seed) {
        Random random = new Random(seed);
        List<Class<?>> types = new ArrayList<>();
        List<String> written = new ArrayList<>();
        for (int i = random.nextInt(4); i > 0; i--) {
            var choice = SPELLINGS.get(random.nextInt(SPELLINGS.size()));
            types.add(choice.getKey());
            String type = choice.getValue().get(random.nextInt(choice.getValue().size()));
            written.add(List.of(type, type + " value", "final " + type + " v", "value : " + type)
                    .get(random.nextInt(4)));
        }
        String text = respace(" moved ( " + String.join(" , ", written) + " ) ", random);

        Signature parsed = SignatureParser.parse(text, "slot");
        assertThat(parsed.name).isEqualTo("moved");
        assertThat(parsed.parameters).as(text).hasSameSizeAs(types);
        for (int i = 0; i < types.size(); i++) {
            for (var other : SPELLINGS) {
                assertThat(parsed.parameters.get(i).matches(other.getKey()))
                        .as("parameter %d of %s against %s", i, text, other.getKey())
                        .isEqualTo(other.getKey() == types.get(i));
            }
        }
    }

    private static String respace(String text, Random random) {
        StringBuilder out = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) != ' ') {
                out.append(text.charAt(i));
                continue;
            }
            boolean needed = i > 0
                    && i + 1 < text.length()
                    && Character.isLetter(text.charAt(i - 1))
                    && Character.isLetter(text.charAt(i + 1));
            out.append(List.of(" ", "\t", " \n ", "\u00a0", "", "").get(random.nextInt(needed ? 4 : 6)));
        }
        return out.toString();
    }

    @Provide
    Arbitrary<String> scrambled() {
        return Arbitraries.of(
                        "f", "int", "(", ")", ",", "<", ">", "[", "]", ".", "...", "?", "*", ":", "@", " ", "void",
                        "final", "\0", "\ud83d")
                .list()
                .ofMaxSize(6)
                .map(tokens -> "f(" + String.join("", tokens) + ")");
    }

    @Property(seed = "17", tries = 2000)
    void anyTextIsReadOrRefusedClearly(@ForAll("scrambled") String text) {
        Signature parsed;
        try {
            parsed = SignatureParser.parse(text, "slot");
        } catch (IllegalArgumentException refused) {
            assertThat(refused).hasMessageContaining("at character").hasMessageNotContaining("\0");
            return;
        }
        assertThat(SignatureParser.parse(parsed.toString(), "slot")).hasToString(parsed.toString());
    }

    @Test
    void readsTheRarerForms() {
        assertThat(SignatureParser.parse("f(vararg names: String, int grid[][])", "slot"))
                .hasToString("f(String[], int[][])");
        assertThat(SignatureParser.parse("f(List<in.example.Item>)", "slot")).hasToString("f(List)");
        assertThat(SignatureParser.parse("größe", "slot").parameters).isNull();
    }

    @Test
    void refusesWhatIsMalformed() {
        for (String text : List.of(
                "",
                " ",
                "()",
                "f(",
                "f(int",
                "f(int,)",
                "f(,)",
                "f()x",
                "f g",
                "f(List<>)",
                "f(int[)",
                "f(void, int)",
                "1f")) {
            assertThatIllegalArgumentException()
                    .as(text)
                    .isThrownBy(() -> SignatureParser.parse(text, "slot"))
                    .withMessageStartingWith("Cannot read");
        }
    }

    @Test
    void refusesWhatIsAbsurdInAShortMessage() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SignatureParser.parse("f(" + "List<".repeat(1_000_000), "slot"))
                .withMessageContaining("may have 1000")
                .satisfies(refused -> assertThat(refused.getMessage()).hasSizeLessThan(300));
        assertThat(SignatureParser.parse(nested(16), "slot")).hasToString("f(L)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SignatureParser.parse(nested(17), "slot"))
                .withMessageContaining("more than 16 deep");
    }

    private static String nested(int depth) {
        return "f(" + "L<".repeat(depth) + "X" + ">".repeat(depth) + ")";
    }
}

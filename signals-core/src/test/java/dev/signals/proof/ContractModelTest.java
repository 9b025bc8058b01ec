package dev.signals.proof;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ContractModelTest {
    @Test
    void randomProgramsMatchTheModel() {
        compare(500);
    }

    @Test
    @Tag("long")
    @Timeout(900)
    void manyRandomProgramsMatchTheModel() {
        System.out.println(compare(30_000));
    }

    private static String compare(int programs) {
        long calls = 0;
        long nested = 0;
        long blocking = 0;
        long ticks = 0;
        int cutShort = 0;
        for (int seed = 0; seed < programs; seed++) {
            List<String> expected = RandomProgram.trace(seed, ModelWorld::new);
            List<String> actual = RandomProgram.trace(seed, LibraryWorld::new);
            if (expected.remove(RandomProgram.UNSPECIFIED)) {
                actual = actual.subList(0, Math.min(actual.size(), expected.size()));
                cutShort++;
            }
            if (!actual.equals(expected)) {
                assertThat(String.join("\n", actual)).as("seed %d", seed).isEqualTo(String.join("\n", expected));
            }
            for (String line : actual) {
                if (line.contains(" with receiver ")) {
                    calls++;
                    nested += line.startsWith(" ") ? 1 : 0;
                    blocking += line.contains("BLOCKING slot") ? 1 : 0;
                    ticks += line.contains("tick of timer") ? 1 : 0;
                }
            }
        }
        assertThat(List.of(nested, blocking, ticks))
                .as("nested calls, blocking calls and ticks, without which the programs prove little")
                .allMatch(count -> count > programs);
        assertThat(cutShort).as("programs compared only in part").isLessThan(programs / 100);
        return "RESULT model: %,d programs (%,d in part), %,d slot calls (%,d nested, %,d blocking, %,d ticks), no difference"
                .formatted(programs, cutShort, calls, nested, blocking, ticks);
    }
}

package dev.signals.state;

import dev.signals.support.ChildJvm;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs {@link StateRaces} under Lincheck. {@code -Draces=PATTERN} picks some, and {@code -Druns=N} sets the depth. */
@Timeout(1800)
class StateLincheckTest {
    @Test
    void modelChecking() throws Exception {
        check(60, "readAgainstBatch|batchAgainstUpdate|newInputAgainstSet|joinAgainst.*");
    }

    @Test
    @Tag("long")
    void deepModelChecking() throws Exception {
        System.out.print(check(2_000, ".*"));
    }

    private static String check(int runs, String races) throws Exception {
        // Told of one core, a waiting thread yields at once, and Lincheck's own threads do not spin for each other.
        List<String> options = List.of(
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-XX:ActiveProcessorCount=1",
                "-Djdk.attach.allowAttachSelf=true",
                "-XX:+EnableDynamicAgentLoading");
        String output = ChildJvm.run(
                Duration.ofMinutes(29),
                options,
                StateLincheckMain.class,
                Integer.getInteger("runs", runs),
                System.getProperty("races", races));
        return output.substring(output.indexOf("RESULT"));
    }
}

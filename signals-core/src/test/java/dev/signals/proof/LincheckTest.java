package dev.signals.proof;

import dev.signals.support.ChildJvm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs the races under Lincheck. {@code -Draces=PATTERN} picks some by name, and {@code -Druns=N} sets the depth. */
@Timeout(1800)
class LincheckTest {
    private static final String CORE_RACES =
            "PostAgainstLaneGoingIdle|MoveAgainstEmit|BoundedKeepsOrderAcrossConnections|CloseAgainstConnect"
                    + "|RejectionAgainstToolkit|MoveAgainstBoundedEmit|SecondSleepAgainstFirst";

    @Test
    void modelChecking() throws Exception {
        check("model", 50, 0, CORE_RACES, "-XX:TieredStopAtLevel=1");
    }

    /** Its gap is one write wide, which 100 runs do not reach. */
    @Test
    void modelCheckingOfALoopsEnd() throws Exception {
        check("model", 300, 0, "OwnThreadAgainstClose", "-XX:TieredStopAtLevel=1");
    }

    @Test
    void stress() throws Exception {
        // Told of two cores, Lincheck's threads spin for each other, which takes minutes if both are busy.
        check("stress", 500, 2, ".*", "-XX:TieredStopAtLevel=1", "-XX:ActiveProcessorCount=1");
    }

    @Test
    @Tag("long")
    void deepModelChecking() throws Exception {
        System.out.print(check("model", 200, 3, ".*"));
    }

    @Test
    @Tag("long")
    void deepStress() throws Exception {
        System.out.print(check("stress", 5_000, 10, ".*"));
    }

    private static String check(String mode, int runs, int scenarios, String races, String... flags) throws Exception {
        List<String> options = new ArrayList<>(List.of(flags));
        options.addAll(List.of("-Xmx1g", "-Djdk.attach.allowAttachSelf=true", "-XX:+EnableDynamicAgentLoading"));
        if (mode.equals("model")) {
            // The model checker stops the clock, so a timed spin would never end in a park. On one core it is counted.
            options.add("-XX:ActiveProcessorCount=1");
        }
        String output = ChildJvm.run(
                Duration.ofMinutes(29),
                options,
                LincheckMain.class,
                mode,
                Integer.getInteger("runs", runs),
                scenarios,
                System.getProperty("races", races));
        return output.substring(output.indexOf("RESULT"));
    }
}

package dev.signals.proof;

import dev.signals.support.ChildJvm;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Rule 14 at full size, each in a JVM with a capped heap and two minutes to live. */
@Timeout(180)
class LimitsTest {
    @Test
    void aLoopHoldsTenMillionCallsAndRefusesTheNext() throws Exception {
        run("pending", "-Xmx512m", "-Xms512m", "-Xmn400m");
    }

    @Test
    void anEndlessCycleEndsWithinASecondEvenIfItBranches() throws Exception {
        run("cycles", "-Xmx64m");
    }

    @Test
    void aMillionConnectionsComeAndGoInAnyOrder() throws Exception {
        run("connections", "-Xmx384m", "-Xms384m", "-Xmn256m");
    }

    @Test
    void aTreeOfAMillionObjectsMovesAndClosesHoweverDeep() throws Exception {
        run("trees", "-Xmx512m", "-Xms512m", "-Xmn350m", "-Xss512k");
    }

    @Test
    void tenThousandLargeFramesFitThroughABufferOfTwo() throws Exception {
        run("frames", "-Xmx256m", "-Xmn24m");
    }

    private static void run(String program, String... options) throws Exception {
        System.out.print(ChildJvm.run(Duration.ofMinutes(2), List.of(options), LimitsMain.class, program));
    }
}

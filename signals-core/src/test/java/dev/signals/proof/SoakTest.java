package dev.signals.proof;

import dev.signals.support.ChildJvm;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(900)
class SoakTest {
    @Test
    void aMillionCallsAreAccountedFor() throws Exception {
        soak(1_000_000, Duration.ofMinutes(2));
    }

    @Test
    @Tag("long")
    void aHundredMillionCallsAreAccountedFor() throws Exception {
        System.out.print(soak(100_000_000, Duration.ofMinutes(14)));
    }

    private static String soak(long calls, Duration cap) throws Exception {
        // A thread's fresh allocation buffer counts as live heap, so they are kept small.
        List<String> options = List.of("-Xmx64m", "-XX:-ResizeTLAB", "-XX:TLABSize=8k");
        return ChildJvm.run(cap, options, SoakMain.class, calls);
    }
}

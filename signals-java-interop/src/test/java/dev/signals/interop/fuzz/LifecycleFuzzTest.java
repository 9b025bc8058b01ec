package dev.signals.interop.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Runs random programs from seed 0 on, for a fixed time. {@code -Dfuzz.seconds=N} sets that time, and {@code
 * -Dfuzz.seed=N} repeats one program, whose threads interleave differently each time.
 */
class LifecycleFuzzTest {
    @Test
    void programsKeepTheContract() throws Throwable {
        fuzz(getClass().getClassLoader(), 1);
    }

    @Test
    void programsKeepTheContractUnderStalls() throws Throwable {
        fuzz(new StallingLoader(), 2);
    }

    @Test
    @Tag("long")
    @Timeout(3600)
    void manyProgramsKeepTheContract() throws Throwable {
        System.out.println("RESULT Java fuzzer: " + fuzz(getClass().getClassLoader(), 20));
        System.out.println("RESULT Java fuzzer with stalls: " + fuzz(new StallingLoader(), 40));
    }

    private static String fuzz(ClassLoader library, long seconds) throws Throwable {
        MethodHandle run = MethodHandles.publicLookup()
                .findStatic(
                        library.loadClass(Program.class.getName()),
                        "run",
                        MethodType.methodType(long.class, long.class));
        long limit = Duration.ofSeconds(Long.getLong("fuzz.seconds", seconds)).toNanos();
        long start = System.nanoTime();
        long programs = 0;
        long calls = 0;
        while (programs < 10 || System.nanoTime() - start < limit) {
            calls += (long) run.invokeExact(Long.getLong("fuzz.seed", programs).longValue());
            programs++;
        }
        assertThat(calls)
                .as("slot calls, without which the programs prove little")
                .isGreaterThan(programs);
        return "%,d programs, %,d slot calls, no fault".formatted(programs, calls);
    }
}

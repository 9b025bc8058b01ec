package dev.signals.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a main class in a JVM of its own, for a test that needs JVM options, a quiet heap, or a JVM that can exit. */
public final class ChildJvm {
    private ChildJvm() {}

    /** Runs a main class with no arguments, for at most 50 seconds. */
    public static String run(Class<?> main, String... options) throws IOException, InterruptedException {
        return run(Duration.ofSeconds(50), List.of(options), main);
    }

    /** Returns what the child printed. Fails unless it ends by itself, in time, with status 0. */
    public static String run(Duration cap, List<String> options, Class<?> main, Object... args)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError"));
        command.add("-XX:MarkSweepAlwaysCompactCount=1"); // Or a full collection may leave dead objects in the count.
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        for (Object arg : args) {
            command.add(arg.toString());
        }
        Path log = Files.createTempFile("signals-child", ".log");
        Process child = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            boolean ended = child.waitFor(cap.toMillis(), TimeUnit.MILLISECONDS);
            String output = Files.readString(log);
            assertThat(ended)
                    .withFailMessage("Still running after %s:%n%s", cap, output)
                    .isTrue();
            assertThat(child.exitValue()).withFailMessage("%s", output).isZero();
            return output;
        } finally {
            child.destroyForcibly().waitFor();
            Files.delete(log);
        }
    }

    /** Makes a failure on any thread of the child end it, since a loop's thread would keep it alive. */
    public static void failFast() {
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            failure.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
    }

    /** The bytes in use after a full collection. */
    public static long liveHeap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}

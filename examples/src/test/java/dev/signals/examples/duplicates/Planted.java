package dev.signals.examples.duplicates;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Files for the tests to find, and a look at the workers' threads. */
final class Planted {
    private Planted() {}

    static Path file(Path folder, String name, String content) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, content);
    }

    /** Two sparse files that take no room, and minutes to compare: a test that fails to cancel times out. */
    static void hugePair(Path folder) throws IOException {
        for (String name : List.of("huge-1", "huge-2")) {
            try (RandomAccessFile file =
                    new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
                file.setLength(1L << 39);
            }
        }
    }

    /** Makes what Java cannot: FIFOs, and names that this JVM's locale cannot spell. */
    static void shell(Path folder, String script) throws Exception {
        Process shell = new ProcessBuilder("sh", "-ec", script)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        byte[] output = shell.getInputStream().readAllBytes();
        assertThat(shell.waitFor()).as(new String(output, UTF_8)).isZero();
    }

    static List<Thread> workers() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().matches("search|scanner|hasher-\\d+"))
                .toList();
    }

    static void awaitWorkersEnd() throws InterruptedException {
        for (Thread worker : workers()) {
            worker.join(30_000);
        }
        assertThat(workers()).isEmpty();
    }
}

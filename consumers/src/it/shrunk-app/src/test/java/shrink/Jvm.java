package shrink;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A program's class path and JVM options. Each run is a new process. */
record Jvm(List<Path> classPath, List<String> options) {
    static final Path HOME = Path.of(System.getProperty("java.home"));

    record Output(String out, String err) {}

    Jvm(List<Path> classPath) {
        this(classPath, List.of());
    }

    Jvm with(String option) {
        List<String> more = new ArrayList<>(options);
        more.add(option);
        return new Jvm(classPath, more);
    }

    /** Without JFR, JMX and AWT, as on Android and in a small {@code jlink} image. */
    Jvm baseOnly() {
        return with("--limit-modules=java.base");
    }

    Output run(String main, String... arguments) throws IOException, InterruptedException {
        return run(main, List.of(arguments));
    }

    /** Throws {@link AssertionError} with the program's output if it fails or hangs. */
    Output run(String main, List<String> arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(HOME.resolve("bin/java").toString());
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.awt.headless=true"));
        command.addAll(options);
        command.add("-cp");
        command.add(classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
        command.add(main);
        command.addAll(arguments);
        Path out = Files.createTempFile("shrink", ".out");
        Path err = Files.createTempFile("shrink", ".err");
        Process process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            boolean ended = process.waitFor(5, TimeUnit.MINUTES);
            Output output = new Output(Files.readString(out).strip(), Files.readString(err));
            if (!ended || process.exitValue() != 0) {
                throw new AssertionError(main + (ended ? " failed:\n" : " hung:\n") + output.out + "\n" + output.err);
            }
            return output;
        } finally {
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }
}

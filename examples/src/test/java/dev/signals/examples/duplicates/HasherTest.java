package dev.signals.examples.duplicates;

import static dev.signals.examples.duplicates.Hasher.BLOCK;
import static dev.signals.examples.duplicates.Planted.file;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.loop.Loop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HasherTest {
    private final Hasher hasher = new Hasher(Loop.serial(Runnable::run));
    private final List<Group> groups = new ArrayList<>();
    private final List<Problem> problems = new ArrayList<>();
    private final List<Long> steps = new ArrayList<>();

    @TempDir
    Path root;

    @BeforeEach
    void listen() {
        hasher.found().connect(groups::add);
        hasher.unreadable().connect(problems::add);
        hasher.advanced().connect(steps::add);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK, 3 * BLOCK + 7})
    void oneByteAtEitherEndMakesAFileDifferent(int size) throws Exception {
        String rest = "x".repeat(size - 1);
        Path a = file(root, "a", "x" + rest);
        Path b = file(root, "b", "x" + rest);

        hasher.compare(new Group(size, List.of(b, file(root, "first", "1" + rest), file(root, "last", rest + "2"), a)));

        assertThat(groups).containsExactly(new Group(size, List.of(a, b)));
        assertThat(steps.stream().mapToLong(step -> step).sum()).isEqualTo(4L * size);
    }

    @Test
    void filesThatStartDifferentlyAreNotReadToTheEnd() throws Exception {
        String rest = "x".repeat(5 * BLOCK - 1);

        hasher.compare(new Group(5 * BLOCK, List.of(file(root, "a", "a" + rest), file(root, "b", "b" + rest))));

        assertThat(steps).containsExactly((long) BLOCK, (long) BLOCK, 8L * BLOCK);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void filesThatVanishedOrChangedAreReportedAndTheRestGoOn() throws Exception {
        Path a = file(root, "a", "same");
        Path z = file(root, "z", "same");
        Path gone = root.resolve("gone");
        Path grown = file(root, "grown", "same and more");
        Path link = Files.createSymbolicLink(root.resolve("link"), a);
        Path pipe = root.resolve("pipe");
        Planted.shell(root, "mkfifo pipe");

        hasher.compare(new Group(4, List.of(a, gone, grown, link, pipe, z)));

        assertThat(groups).containsExactly(new Group(4, List.of(a, z)));
        assertThat(problems)
                .containsExactly(
                        new Problem(gone, "No such file or folder"),
                        new Problem(grown, "It changed during the search"),
                        new Problem(link, "It changed during the search"),
                        new Problem(pipe, "It changed during the search"));
    }
}

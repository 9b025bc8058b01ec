package dev.signals.examples.duplicates;

import static dev.signals.examples.duplicates.Planted.file;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class SearchTest {
    private final List<Group> groups = new ArrayList<>();
    private final List<Problem> problems = new ArrayList<>();
    private final List<Progress> finished = new ArrayList<>();
    private final PrintStream standardError = System.err;
    private final ByteArrayOutputStream failures = new ByteArrayOutputStream();
    private Path root;

    @BeforeEach
    void setUp(@TempDir Path temporary) throws IOException {
        root = temporary.toRealPath();
        System.setErr(new PrintStream(failures, true, UTF_8));
    }

    @AfterEach
    void noThreadFailed() {
        System.setErr(standardError);
        assertThat(failures.toString(UTF_8)).isEmpty();
    }

    private void run(Search search) throws InterruptedException {
        search.found().connect(groups::add);
        search.unreadable().connect(problems::add);
        search.finished().connect(finished::add);
        search.start();
        Planted.awaitWorkersEnd();
        groups.sort(Group.LARGEST_FIRST);
    }

    @Test
    void findsPlantedDuplicatesAndReadsOnlyFilesThatShareASize() throws Exception {
        Group pair = new Group(6, List.of(file(root, "a b", "longer"), file(root, "deep/er/c", "longer")));
        Group three = new Group(3, List.of(file(root, "x", "one"), file(root, ".y", "one"), file(root, "z", "one")));
        file(root, "same size", "two");
        file(root, "alone", "a size of its own");

        run(Search.of(root, 3));

        assertThat(groups).containsExactly(pair, three);
        assertThat(finished).containsExactly(new Progress(7, 24, 24, 2, 12, 0));
    }

    @Test
    void leavesOutEmptyFilesLinksAndPipes() throws Exception {
        Path first = file(root, "dir/a", "content");
        Path copy = file(root, "dir/copy", "content");
        Planted.shell(root, """
                touch empty1 empty2; mkfifo pipe1 pipe2
                ln dir/a dir/hard; echo only > one; ln one two
                ln -s dir/a soft1; ln -s dir/a soft2; ln -s dir folder; ln -s .. dir/up; ln -s nowhere broken
                """);

        run(Search.of(root));

        assertThat(groups).containsExactly(new Group(7, List.of(first, copy)));
        assertThat(problems).isEmpty();
    }

    @Test
    void searchesTheTargetOfARootThatIsALink() throws Exception {
        Group pair = new Group(1, List.of(file(root, "real/a", "x"), file(root, "real/b", "x")));

        run(Search.of(Files.createSymbolicLink(root.resolve("link"), root.resolve("real"))));

        assertThat(groups).containsExactly(pair);
    }

    @Test
    void finishesOnAnEmptyFolder() throws Exception {
        run(Search.of(root));

        assertThat(finished).containsExactly(new Progress(0, 0, 0, 0, 0, 0));
    }

    @Test
    void refusesARootThatIsNoFolderAndStartsNoThread() throws Exception {
        Path plain = file(root, "plain", "x");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Search.of(plain))
                .withMessage("Cannot read " + plain + ": Not a folder");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Search.of(root.resolve("missing")))
                .withMessageEndingWith("missing: No such file or folder");
        assertThat(Planted.workers()).isEmpty();
    }

    @Test
    void reportsAFolderThatVanishes() throws Exception {
        Path folder = Files.createDirectory(root.resolve("gone"));
        Search search = Search.of(folder);
        Files.delete(folder);

        run(search);

        assertThat(problems).containsExactly(new Problem(folder, "No such file or folder"));
        assertThat(finished).containsExactly(new Progress(0, 0, 0, 0, 0, 1));
    }

    @Test
    void closingStopsTheWorkersInsideAHugeFileAndReleasesTheWaitingScanner() throws Exception {
        Planted.hugePair(root);
        file(root, "a", "x");
        file(root, "b", "x");
        Search search = Search.of(root, 1);
        CountDownLatch deepInside = new CountDownLatch(1);
        search.progress().connect(progress -> {
            if (progress.compared() > 10L * Hasher.BLOCK) {
                deepInside.countDown();
            }
        });
        search.found().connect(groups::add);
        search.finished().connect(finished::add);
        search.start();
        deepInside.await();
        Thread scanner = Planted.workers().stream()
                .filter(thread -> thread.getName().equals("scanner"))
                .findAny()
                .orElseThrow();
        while (List.of(scanner.getStackTrace()).stream()
                .noneMatch(frame -> frame.getMethodName().equals("handOut"))) {
            assertThat(scanner.isAlive())
                    .as("the scanner waits for the busy hasher")
                    .isTrue();
        }

        search.close();

        Planted.awaitWorkersEnd();
        assertThat(groups).isEmpty();
        assertThat(finished).isEmpty();
    }

    @Test
    void closingAtAnyPointEndsEveryThreadQuietly() throws Exception {
        for (int size = 1; size <= 20; size++) {
            file(root, "a" + size, "x".repeat(size));
            file(root, "b" + size, "x".repeat(size));
        }
        for (int steps = 0; steps < 100; steps++) {
            Search search = Search.of(root, 2);
            CountDownLatch reached = new CountDownLatch(steps);
            search.progress().connect(progress -> reached.countDown());
            search.start();
            reached.await();
            search.close();
            Planted.awaitWorkersEnd();
        }
    }

    @Test
    void anUnexpectedFailureEndsTheSearchUnfinished() throws Exception {
        Planted.hugePair(root);
        Search search = Search.of(root);
        search.progress().connect(progress -> {
            throw new IllegalStateException("planted");
        });

        run(search);

        assertThat(finished).isEmpty();
        assertThat(failures.toString(UTF_8)).contains("planted");
        failures.reset();
    }
}

package dev.signals.examples.duplicates;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;

import dev.signals.MutableSignal;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.meta.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * One search: a scanner and some hashers, each on a thread of its own, wired together. Connect, then {@link #start}.
 *
 * <p>It closes itself at the end. Closing it earlier, from any thread, cancels it without waiting. The workers' signals
 * are queued to its own loop, so the totals need no lock.
 */
final class Search extends SignalObject {
    private final MutableSignal<Group> found = new MutableSignal<>(this, "found");
    private final MutableSignal<Problem> unreadable = new MutableSignal<>(this, "unreadable");
    private final MutableSignal<Progress> progress = new MutableSignal<>(this, "progress");
    private final MutableSignal<Progress> finished = new MutableSignal<>(this, "finished");

    private final Path folder;
    private final FolderScanner scanner;
    private final List<EventLoop> loops = new ArrayList<>();
    private final List<Hasher> hashers = new ArrayList<>();
    private final Queue<MutableSignal<Group>> turns = new ArrayDeque<>(); // Used on the scanner's thread.

    private long files;
    private long toCompare;
    private long compared;
    private long groups;
    private long spareBytes;
    private long problems;
    private int hashersDone;

    /** Throws {@link IllegalArgumentException}, with one line for the user, unless the folder can be read. */
    static Search of(Path folder) {
        return of(folder, Math.min(4, Runtime.getRuntime().availableProcessors()));
    }

    static Search of(Path folder, int hasherCount) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new IllegalArgumentException(new Problem(folder, "Not a folder").toString());
        }
        try (var readable = Files.newDirectoryStream(folder)) {
            return new Search(folder.toRealPath(), hasherCount, EventLoop.start("search"));
        } catch (IOException e) {
            throw new IllegalArgumentException(Problem.of(folder, e).toString(), e);
        }
    }

    private Search(Path folder, int hasherCount, EventLoop loop) {
        super(loop);
        own(loop);
        this.folder = folder;

        scanner = new FolderScanner(own(EventLoop.start("scanner")));
        scanner.listed().connect(this, this::onListed);
        scanner.planned().connect(this, this::onPlanned);
        scanner.unreadable().connect(this, this::onProblem);
        scanner.sameSize().connect(this, DIRECT, this::handOut);
        scanner.destroyed().connect(this, this::onScannerDone);

        for (int i = 1; i <= hasherCount; i++) {
            Hasher hasher = new Hasher(own(EventLoop.start("hasher-" + i)));
            hasher.advanced().connect(this, this::onAdvanced);
            hasher.found().connect(this, this::onGroup);
            hasher.unreadable().connect(this, this::onProblem);
            hasher.destroyed().connect(this, this::onHasherDone);
            hashers.add(hasher);

            MutableSignal<Group> turn = new MutableSignal<>(this, "turn" + i);
            turn.connect(hasher, BLOCKING_QUEUED, hasher::compareLater);
            turns.add(turn);
        }
    }

    /** Each group of identical files, roughly largest first. */
    Signal<Group> found() {
        return found;
    }

    Signal<Problem> unreadable() {
        return unreadable;
    }

    /** Emitted for every file and every block, so conflate or throttle it. */
    Signal<Progress> progress() {
        return progress;
    }

    /** The last signal of a search that was not cut short. */
    Signal<Progress> finished() {
        return finished;
    }

    /** Who is connected to whom, and how many calls are waiting. */
    Snapshot snapshot() {
        return Snapshot.of(
                Stream.concat(Stream.of(this, scanner), hashers.stream()).toArray());
    }

    void start() {
        scanner.invokeLater(() -> scanner.scan(folder));
        scanner.closeLater();
    }

    /** The search closes first, so that it cannot mistake the workers' end for the end of their work. */
    @Override
    public void close() {
        super.close();
        scanner.close();
        hashers.forEach(Hasher::close);
        loops.forEach(EventLoop::quit);
    }

    /** An unexpected failure on any thread ends the search, whose results would be incomplete. */
    private EventLoop own(EventLoop loop) {
        loops.add(loop);
        loop.setErrorHandler((failure, source) -> {
            failure.printStackTrace();
            close();
        });
        return loop;
    }

    /** The scanner waits here until the next hasher is free, so it never runs ahead. */
    private void handOut(Group sameSize) {
        MutableSignal<Group> turn = turns.remove();
        turns.add(turn);
        turn.emit(sameSize);
    }

    private void onListed(Path file) {
        files++;
        progress.emit(totals());
    }

    private void onPlanned(long bytes) {
        toCompare = bytes;
        progress.emit(totals());
    }

    private void onAdvanced(long bytes) {
        compared += bytes;
        progress.emit(totals());
    }

    private void onGroup(Group group) {
        groups++;
        spareBytes += group.spareBytes();
        found.emit(group);
    }

    private void onProblem(Problem problem) {
        problems++;
        unreadable.emit(problem);
    }

    /** Each hasher closes once it has done the groups that it was given. */
    private void onScannerDone(SignalObject done) {
        hashers.forEach(Hasher::closeLater);
    }

    private void onHasherDone(SignalObject done) {
        if (++hashersDone == hashers.size()) {
            finished.emit(totals());
            close();
        }
    }

    private Progress totals() {
        return new Progress(files, toCompare, compared, groups, spareBytes, problems);
    }
}

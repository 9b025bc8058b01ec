package dev.signals.examples.duplicates;

import dev.signals.MutableSignal;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Lists a folder and announces the files that share a size. Closing it, from any thread, stops it. */
final class FolderScanner extends SignalObject {
    private final MutableSignal<Path> listed = new MutableSignal<>(this, "listed");
    private final MutableSignal<Long> planned = new MutableSignal<>(this, "planned");
    private final MutableSignal<Group> sameSize = new MutableSignal<>(this, "sameSize");
    private final MutableSignal<Problem> unreadable = new MutableSignal<>(this, "unreadable");

    FolderScanner(Loop loop) {
        super(loop);
    }

    /** Each regular file. */
    Signal<Path> listed() {
        return listed;
    }

    /** Once, after the listing: how many bytes the groups to come hold. */
    Signal<Long> planned() {
        return planned;
    }

    /** Largest first. Empty files are left out, and of a file's hard links all but the first. */
    Signal<Group> sameSize() {
        return sameSize;
    }

    Signal<Problem> unreadable() {
        return unreadable;
    }

    /** Does the whole scan on the calling thread. */
    void scan(Path folder) {
        Listing listing = new Listing();
        try {
            Files.walkFileTree(folder, listing);
        } catch (IOException e) {
            unreadable.emit(Problem.of(folder, e));
        }
        List<Group> groups = listing.bySize.entrySet().stream()
                .filter(entry -> entry.getValue().size() > 1)
                .map(entry ->
                        new Group(entry.getKey(), List.copyOf(entry.getValue().values())))
                .sorted(Group.LARGEST_FIRST)
                .toList();
        planned.emit(groups.stream().mapToLong(Group::bytes).sum());
        groups.forEach(sameSize::emit);
    }

    private final class Listing extends SimpleFileVisitor<Path> {
        /** By size, then by the identity that hard links share. */
        final Map<Long, Map<Object, Path>> bySize = new HashMap<>();

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.isRegularFile()) {
                listed.emit(file);
                if (attributes.size() > 0) {
                    Object identity = Objects.requireNonNullElse(attributes.fileKey(), file);
                    bySize.computeIfAbsent(attributes.size(), size -> new HashMap<>())
                            .merge(identity, file, BinaryOperator.minBy(Comparator.naturalOrder()));
                }
            }
            return goOn();
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException failure) {
            unreadable.emit(Problem.of(file, failure));
            return goOn();
        }

        @Override
        public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException failure) {
            return failure == null ? goOn() : visitFileFailed(folder, failure);
        }

        private FileVisitResult goOn() {
            return isClosed() ? FileVisitResult.TERMINATE : FileVisitResult.CONTINUE;
        }
    }
}

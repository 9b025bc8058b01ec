package dev.signals.examples.duplicates;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/** Two or more files of one size, in path order. A scanner's groups may be identical; a hasher's are. */
record Group(long size, List<Path> files) {
    static final Comparator<Group> LARGEST_FIRST =
            Comparator.comparingLong(Group::size).reversed().thenComparing(group -> group.files.get(0));

    Group {
        files = files.stream().sorted().toList();
    }

    long bytes() {
        return size * files.size();
    }

    /** What keeping only one of the files would free. */
    long spareBytes() {
        return bytes() - size;
    }
}

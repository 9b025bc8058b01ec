package dev.signals.examples.duplicates;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.signals.MutableSignal;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the identical files among some of one size. Closing it, from any thread, stops it within one block. */
final class Hasher extends SignalObject {
    static final int BLOCK = 64 * 1024;

    private final MutableSignal<Group> found = new MutableSignal<>(this, "found");
    private final MutableSignal<Long> advanced = new MutableSignal<>(this, "advanced");
    private final MutableSignal<Problem> unreadable = new MutableSignal<>(this, "unreadable");
    private final byte[] buffer = new byte[BLOCK];
    private long unsettled;

    Hasher(Loop loop) {
        super(loop);
    }

    Signal<Group> found() {
        return found;
    }

    /** So many more bytes are read, or need no reading. Over one group they add up to {@link Group#bytes}. */
    Signal<Long> advanced() {
        return advanced;
    }

    Signal<Problem> unreadable() {
        return unreadable;
    }

    /** Returns at once, so a blocking-queued caller waits for the previous group and not for this one. */
    void compareLater(Group sameSize) {
        invokeLater(() -> compare(sameSize));
    }

    /** Most files differ in their first block, and only the others are read to the end. */
    void compare(Group sameSize) {
        unsettled = sameSize.bytes();
        for (Group sameStart : split(sameSize, 0, Math.min(BLOCK, sameSize.size()))) {
            if (sameStart.size() <= BLOCK) {
                found.emit(sameStart);
            } else {
                split(sameStart, BLOCK, sameStart.size()).forEach(found::emit);
            }
        }
        advanced.emit(unsettled);
    }

    private List<Group> split(Group group, long from, long to) {
        Map<String, List<Path>> byHash = new LinkedHashMap<>();
        for (Path file : group.files()) {
            if (isClosed()) {
                return List.of();
            }
            try {
                byHash.computeIfAbsent(hash(file, group.size(), from, to), hash -> new ArrayList<>())
                        .add(file);
            } catch (IOException e) {
                unreadable.emit(Problem.of(file, e));
            }
        }
        return byHash.values().stream()
                .filter(files -> files.size() > 1)
                .map(files -> new Group(group.size(), files))
                .toList();
    }

    private String hash(Path file, long size, long from, long to) throws IOException {
        BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
        checkUnchanged(now.isRegularFile() && now.size() == size);
        MessageDigest digest = sha256();
        try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS)) {
            in.skipNBytes(from);
            for (long left = to - from; left > 0 && !isClosed(); left -= BLOCK) {
                int length = (int) Math.min(BLOCK, left);
                checkUnchanged(in.readNBytes(buffer, 0, length) == length);
                digest.update(buffer, 0, length);
                unsettled -= length;
                advanced.emit((long) length);
            }
            checkUnchanged(to < size || in.read() < 0);
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private static void checkUnchanged(boolean unchanged) throws IOException {
        if (!unchanged) {
            throw new IOException("It changed during the search");
        }
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("Every JDK has SHA-256", e);
        }
    }
}

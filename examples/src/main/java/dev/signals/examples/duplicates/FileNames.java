package dev.signals.examples.duplicates;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * Names that survive any locale. Under {@code LANG=C} the JVM turns each byte of an accent into U+FFFD, but a
 * {@link Path} keeps the real bytes, and its URI spells them out. ISO 8859-1 serves here to hold bytes in a string.
 */
final class FileNames {
    private static final char LOST = '\uFFFD';

    private FileNames() {}

    /** The name as the file system has it, on one line. */
    static byte[] bytes(Path path) {
        String name = path.toString();
        String raw = name.indexOf(LOST) < 0
                ? new String(name.getBytes(UTF_8), ISO_8859_1)
                : URLDecoder.decode(path.toUri().getRawPath().replace("+", "%2B"), ISO_8859_1);
        return raw.replace("\n", "\\n").replace("\r", "\\r").getBytes(ISO_8859_1);
    }

    static String text(Path path) {
        return new String(bytes(path), UTF_8);
    }

    /** The path that a command-line argument names. Linux still has the bytes that the JVM could not decode. */
    static Path parse(String argument) {
        try {
            return Path.of(argument);
        } catch (InvalidPathException undecoded) {
            for (String word : commandLine()) {
                String raw = word.substring(word.startsWith("-Ddir=") ? "-Ddir=".length() : 0);
                if (new String(raw.getBytes(ISO_8859_1), US_ASCII).equals(argument)) {
                    String base = raw.startsWith("/")
                            ? "file://"
                            : Path.of("").toUri().toString();
                    String escaped = URLEncoder.encode(raw, ISO_8859_1)
                            .replace("+", "%20")
                            .replace("%2F", "/");
                    return Path.of(URI.create(base + escaped.replaceAll("/+", "/")));
                }
            }
            throw new IllegalArgumentException(
                    "Cannot search " + argument + ": " + undecoded.getReason() + ". Try LC_ALL=C.UTF-8", undecoded);
        }
    }

    private static String[] commandLine() {
        try {
            return Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1).split("\0", -1);
        } catch (IOException notLinux) {
            return new String[0];
        }
    }
}

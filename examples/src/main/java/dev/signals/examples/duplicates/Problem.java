package dev.signals.examples.duplicates;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/** A file or folder that could not be read. */
record Problem(Path path, String reason) {
    static Problem of(Path path, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return new Problem(path, "No such file or folder");
        }
        if (cause instanceof AccessDeniedException) {
            return new Problem(path, "Permission denied");
        }
        String reason = cause instanceof FileSystemException known ? known.getReason() : cause.getMessage();
        return new Problem(
                path, Objects.requireNonNullElse(reason, cause.getClass().getSimpleName()));
    }

    @Override
    public String toString() {
        return "Cannot read " + FileNames.text(path) + ": " + reason;
    }
}

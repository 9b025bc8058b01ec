package dev.signals.loop.internal;

/** One {@code exec} of a {@link ThreadLoop}, running or yet to run. Guarded by the loop's stack of levels. */
public final class Level {
    static final long NEVER = Long.MAX_VALUE;

    /** Whether it belongs to a local loop, whose exit leaves the levels inside it running. */
    final boolean local;

    /** The queue position at which it returns. */
    volatile long exitAt = NEVER;

    int code;

    public Level(boolean local) {
        this.local = local;
    }

    boolean isExiting() {
        return exitAt != NEVER;
    }

    /** The first exit wins. */
    void exit(long position, int exitCode) {
        if (!isExiting()) {
            code = exitCode;
            exitAt = position;
        }
    }
}

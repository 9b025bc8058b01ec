package dev.signals.loop.internal;

/** One call of {@code exec} on a {@link ThreadLoop}, running or yet to run. Its {@link RunStack} guards all changes. */
public final class LoopRun {
    static final long NEVER = Long.MAX_VALUE;

    /** Whether it belongs to a {@code LocalLoop}, whose exit does not end the runs nested inside it. */
    final boolean local;

    /** The queue position at which {@code exec} returns. */
    volatile long exitAt = NEVER;

    int code;

    public LoopRun(boolean local) {
        this.local = local;
    }

    /** Whether it has been told to exit. */
    public boolean isExiting() {
        return exitAt != NEVER;
    }

    /** Only the first exit counts. */
    void exit(long position, int exitCode) {
        if (!isExiting()) {
            code = exitCode;
            exitAt = position;
        }
    }
}

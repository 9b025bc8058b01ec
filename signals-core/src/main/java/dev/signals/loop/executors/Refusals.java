package dev.signals.loop.executors;

import org.jspecify.annotations.Nullable;

/**
 * A run of refusals by an executor that has no {@code isShutdown()}. It may have stopped, or only be full. A JDK pool's
 * refusal states which, and any other executor counts as stopped once it has refused for five seconds.
 */
public final class Refusals {
    private static final long PATIENCE_NANOS = 5_000_000_000L;
    private static final int FEWEST = 3;

    private final long since = System.nanoTime();
    private volatile boolean stopped;
    private int count;

    /** Adds a refusal to a run, or starts one. Racing callers may miscount, which only delays the verdict. */
    public static Refusals add(@Nullable Refusals earlier, Throwable refusal) {
        Refusals run = earlier != null ? earlier : new Refusals();
        boolean alive = isFromRunningPool(refusal) || states(refusal, "Shutting down");
        run.stopped = states(refusal, "Terminated")
                || (!alive && ++run.count >= FEWEST && System.nanoTime() - run.since > PATIENCE_NANOS);
        return run;
    }

    public boolean showStop() {
        return stopped;
    }

    public static boolean isFromRunningPool(Throwable refusal) {
        return states(refusal, "Running");
    }

    /** A wrapper may throw an exception of its own, with the pool's as the cause. */
    private static boolean states(Throwable refusal, String runState) {
        return (refusal + " " + refusal.getCause()).contains("[" + runState + ", pool size");
    }
}

package dev.signals.loop.executors;

import java.util.concurrent.ForkJoinPool;

/** A {@link ForkJoinPool}, which never blocks or discards, and tells its two kinds of shutdown apart. */
final class ForkJoinLaneExecutor extends LaneExecutor {
    private final ForkJoinPool pool;

    ForkJoinLaneExecutor(ForkJoinPool pool) {
        super(pool, pool, true);
        this.pool = pool;
    }

    @Override
    public boolean mayCreateThread(boolean firstUse) {
        return false; // It may, but it makes every worker a daemon whichever thread asks.
    }

    @Override
    public boolean shouldYield(long startNanos) {
        return System.nanoTime() - startNanos > SLICE_NANOS && othersWaitIn(pool);
    }

    @Override
    public boolean allowsSpinning() {
        return !othersWaitIn(pool);
    }

    @Override
    public boolean isStopping(boolean interrupted) {
        return pool.isTerminating();
    }
}

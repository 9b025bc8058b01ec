package dev.signals.loop.executors;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveAction;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ForkJoinPool}. A task that a worker submits goes to that worker's own queue, which it serves before any other.
 * So a lane that merely resubmitted itself would get its thread straight back, and starve every other task.
 */
final class ForkJoinLaneExecutor extends LaneExecutor {
    private static final long SLICE_NANOS = 500_000;

    /** How many tasks from other queues get to go first each time that a lane yields. */
    private static final int MOST_ADMITTED = 64;

    private final ForkJoinPool pool;

    ForkJoinLaneExecutor(ForkJoinPool pool) {
        super(pool, false);
        this.pool = pool;
    }

    @Override
    public boolean mayCreateThread(boolean firstUse) {
        return false; // It may, but it makes every worker a daemon whichever thread asks.
    }

    @Override
    public boolean shouldYield(long startNanos) {
        return System.nanoTime() - startNanos > SLICE_NANOS && othersWait();
    }

    @Override
    public boolean allowsSpinning() {
        return !othersWait();
    }

    private boolean othersWait() {
        return pool.hasQueuedSubmissions() || pool.getQueuedTaskCount() > 0;
    }

    @Override
    public boolean mayProbe() {
        return false;
    }

    @Override
    public boolean isStopping(boolean interrupted, @Nullable InterruptDetector detector) {
        return pool.isTerminating();
    }

    /**
     * On a worker of any {@code ForkJoinPool}, takes over some tasks that wait in other queues, and puts them behind the
     * worker's own. Other workers can still steal any of them.
     *
     * @param newestLast whether the worker's newest task goes behind all of those
     */
    static void reorderLocalTasks(boolean newestLast) {
        ForkJoinPool pool = ForkJoinTask.getPool();
        if (pool == null) {
            return;
        }
        boolean lastInFirstOut = !pool.getAsyncMode();
        List<ForkJoinTask<?>> inRunOrder = new ArrayList<>();
        for (ForkJoinTask<?> task = Queues.pollLocal(); task != null; task = Queues.pollLocal()) {
            inRunOrder.add(task);
        }
        ForkJoinTask<?> newest = newestLast && !inRunOrder.isEmpty()
                ? inRunOrder.remove(lastInFirstOut ? 0 : inRunOrder.size() - 1)
                : null;
        for (int i = 0; i < MOST_ADMITTED; i++) {
            ForkJoinTask<?> task = Queues.pollAny();
            if (task == null) {
                break;
            }
            inRunOrder.add(task);
        }
        if (newest != null) {
            inRunOrder.add(newest);
        }
        if (lastInFirstOut) {
            Collections.reverse(inRunOrder);
        }
        for (ForkJoinTask<?> task : inRunOrder) {
            task.fork();
        }
    }

    /** Gives access to the methods that {@code ForkJoinTask} offers its subclasses for such scheduling. */
    private abstract static class Queues extends RecursiveAction {
        static @Nullable ForkJoinTask<?> pollLocal() {
            return pollNextLocalTask();
        }

        static @Nullable ForkJoinTask<?> pollAny() {
            return pollTask();
        }
    }
}

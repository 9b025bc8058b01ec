package dev.signals.loop.executors;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;

/** A {@link ThreadPoolExecutor}, whose queue shows whether other tasks are waiting. */
final class ThreadPoolLaneExecutor extends LaneExecutor {
    private static final long FULL_QUEUE_SLICE_NANOS = 1_000_000_000;

    private final ThreadPoolExecutor pool;
    private final BlockingQueue<Runnable> queue;

    /** A subclass of the pool or of its queue is a common way to make {@code execute} block. */
    private final boolean customised;

    /** The rejection handler that was last found to be the JDK's. The pool's handler may change at any time. */
    private volatile RejectedExecutionHandler trustedHandler = new ThreadPoolExecutor.AbortPolicy();

    ThreadPoolLaneExecutor(ThreadPoolExecutor pool) {
        super(pool, true);
        this.pool = pool;
        this.queue = pool.getQueue();
        this.customised = !isFromJdk(pool) || !isFromJdk(queue);
    }

    private static boolean isFromJdk(Object part) {
        return part.getClass().getName().startsWith("java.util.concurrent.");
    }

    @Override
    public boolean mayBlock() {
        RejectedExecutionHandler handler = pool.getRejectedExecutionHandler();
        if (handler != trustedHandler) {
            if (!isFromJdk(handler)) {
                return true;
            }
            trustedHandler = handler;
        }
        return customised;
    }

    @Override
    public boolean mayCreateThread(boolean firstUse) {
        int size = pool.getPoolSize();
        return size < pool.getCorePoolSize() || (size < pool.getMaximumPoolSize() && pool.getActiveCount() >= size);
    }

    @Override
    public boolean shouldYield(long startNanos) {
        if (mayBlock()) {
            return super.shouldYield(startNanos);
        }
        if (queue.isEmpty()) {
            return false;
        }
        // A full queue would discard the lane's next task or somebody else's, so the lane yields to it only seldom.
        return queue.remainingCapacity() > 0 || (discards() && System.nanoTime() - startNanos > FULL_QUEUE_SLICE_NANOS);
    }

    @Override
    public boolean allowsSpinning() {
        return !mayBlock() && queue.isEmpty();
    }

    @Override
    public boolean mayProbe() {
        if (queue.isEmpty()) {
            return pool.getActiveCount() < pool.getMaximumPoolSize();
        }
        return discards() && queue.remainingCapacity() > 0;
    }

    private boolean discards() {
        Class<?> policy = pool.getRejectedExecutionHandler().getClass();
        return policy != ThreadPoolExecutor.AbortPolicy.class && policy != ThreadPoolExecutor.CallerRunsPolicy.class;
    }

    @Override
    public boolean startsNoMoreTasks() {
        // A shutdown that races the start of the first thread can leave tasks queued, with no thread to come for them.
        return isShutdown() && (queue.isEmpty() || pool.getPoolSize() == 0);
    }
}

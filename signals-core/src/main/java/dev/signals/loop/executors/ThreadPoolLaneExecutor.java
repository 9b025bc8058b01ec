package dev.signals.loop.executors;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;

/** A {@link ThreadPoolExecutor}, whose queue shows whether other tasks are waiting. */
final class ThreadPoolLaneExecutor extends LaneExecutor {
    private final ThreadPoolExecutor pool;
    private final BlockingQueue<Runnable> queue;

    /** A subclass of the pool or of its queue is a common way to make {@code execute} block. */
    private final boolean customised;

    ThreadPoolLaneExecutor(Executor executor, ThreadPoolExecutor pool) {
        super(executor, pool, false);
        this.pool = pool;
        this.queue = pool.getQueue();
        this.customised = !isFromJdk(pool) || !isFromJdk(queue);
    }

    @Override
    public boolean mayBlock() {
        return customised || !isFromJdk(pool.getRejectedExecutionHandler());
    }

    @Override
    public boolean mayCreateThread(boolean firstUse) {
        int size = pool.getPoolSize();
        return size < pool.getCorePoolSize() || (size < pool.getMaximumPoolSize() && pool.getActiveCount() >= size);
    }

    @Override
    public boolean shouldYield(long startNanos) {
        // A JDK pool with a full queue would refuse the lane's next task, or discard somebody else's for it.
        return mayBlock() ? super.shouldYield(startNanos) : !queue.isEmpty() && queue.remainingCapacity() > 0;
    }

    @Override
    public boolean allowsSpinning() {
        return queue.isEmpty() && !mayBlock();
    }

    @Override
    public boolean mayProbe() {
        Class<?> policy = pool.getRejectedExecutionHandler().getClass();
        return policy != ThreadPoolExecutor.AbortPolicy.class
                && policy != ThreadPoolExecutor.CallerRunsPolicy.class
                && queue.remainingCapacity() > 0;
    }

    @Override
    public boolean isIdle() {
        return queue.isEmpty() && pool.getActiveCount() < pool.getMaximumPoolSize();
    }

    @Override
    public void awaitInterrupts() {
        int unused = pool.getPoolSize();
    }

    @Override
    public boolean startsNoMoreTasks() {
        // A shutdown that races the start of the first thread can leave tasks queued, with no thread to come for them.
        return isShutdown() && (queue.isEmpty() || pool.getPoolSize() == 0);
    }
}

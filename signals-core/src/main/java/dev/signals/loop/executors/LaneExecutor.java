package dev.signals.loop.executors;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * An executor, together with what a lane may assume about it. This class assumes nothing that {@link Executor} and {@link
 * ExecutorService} do not promise. Most methods call the executor, so none may be called under a lock.
 */
public class LaneExecutor {
    /** How long a lane keeps a thread if giving it back takes a {@link HelperSubmission}, which is slow. */
    public static final long SLICE_NANOS = 5_000_000;

    public final Executor executor;
    private final @Nullable ExecutorService service;
    private final boolean neverBlocks;

    LaneExecutor(Executor executor, @Nullable ExecutorService service, boolean neverBlocks) {
        this.executor = executor;
        this.service = service;
        this.neverBlocks = neverBlocks;
    }

    /** Looks at an executor. {@code neverBlocks} is a promise that {@code execute} does not wait for its other tasks. */
    public static LaneExecutor of(Executor executor, boolean neverBlocks) {
        ExecutorService service = lifecycleOf(executor);
        if (service instanceof ThreadPoolExecutor pool && !neverBlocks) {
            return new ThreadPoolLaneExecutor(executor, pool);
        }
        if (service instanceof ForkJoinPool pool && !neverBlocks) {
            return new ForkJoinLaneExecutor(pool);
        }
        return new LaneExecutor(executor, service, neverBlocks || isUnboundedJdkExecutor(executor));
    }

    /** Recognises the results of {@code newSingleThreadExecutor} and {@code newThreadPerTaskExecutor}. */
    private static boolean isUnboundedJdkExecutor(Executor executor) {
        String type = executor.getClass().getName();
        return type.equals("java.util.concurrent.Executors$FinalizableDelegatedExecutorService")
                || type.equals("java.util.concurrent.Executors$AutoShutdownDelegatedExecutorService")
                || type.equals("java.util.concurrent.ThreadPerTaskExecutor");
    }

    private static @Nullable ExecutorService lifecycleOf(Executor executor) {
        try {
            if (executor instanceof ExecutorService service) {
                boolean unused = service.isShutdown();
                return service;
            }
            // With a caller-runs policy, Spring's pool drops tasks after a shutdown, which only this accessor can show.
            for (Class<?> type = executor.getClass(); type != null; type = type.getSuperclass()) {
                if (type.getName().equals("org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor")) {
                    return (ExecutorService)
                            type.getMethod("getThreadPoolExecutor").invoke(executor);
                }
            }
        } catch (RuntimeException | ReflectiveOperationException hidden) {
            // An application server's executor throws from its lifecycle methods, and Spring's until it has started.
        }
        return null;
    }

    static boolean isFromJdk(Object part) {
        return part.getClass().getName().startsWith("java.util.concurrent.");
    }

    public static boolean othersWaitIn(ForkJoinPool pool) {
        return pool.hasQueuedSubmissions() || pool.getQueuedTaskCount() > 0;
    }

    /** Whether {@code execute} may wait for one of the executor's running tasks to end. */
    public boolean mayBlock() {
        return !neverBlocks;
    }

    /** Whether {@code execute} is likely to create a thread now. {@code firstUse} tells whether the lane has yet to run. */
    public boolean mayCreateThread(boolean firstUse) {
        return firstUse;
    }

    /** Whether a lane that has run a batch, and has had its thread since {@code startNanos}, should give it back. */
    public boolean shouldYield(long startNanos) {
        return !mayBlock() || System.nanoTime() - startNanos > SLICE_NANOS;
    }

    /** Whether no other task is known to want the calling thread, so that a lane may spin on it for a moment. */
    public boolean allowsSpinning() {
        return false;
    }

    /** Whether the executor may have dropped a task, and a {@link DiscardProbe} is not known to displace another. */
    public boolean mayProbe() {
        return !(neverBlocks && hasLifecycle());
    }

    /** Whether the executor is known to have a thread to spare and no task waiting. */
    public boolean isIdle() {
        return false;
    }

    /** Whether the executor tells when it has been shut down. */
    public final boolean hasLifecycle() {
        return service != null;
    }

    public final boolean isShutdown() {
        return service != null && service.isShutdown();
    }

    public final boolean isTerminated() {
        return service != null && service.isTerminated();
    }

    /** Whether the executor is shut down and will start no further task. */
    public boolean startsNoMoreTasks() {
        return isTerminated();
    }

    /** Takes the lock that a JDK pool's {@code shutdownNow()} holds until it has delivered its interrupts. */
    public void awaitInterrupts() throws InterruptedException {
        try {
            boolean unused = service != null && isFromJdk(service) && service.awaitTermination(0, TimeUnit.NANOSECONDS);
        } catch (RuntimeException ownThread) {
            // The JDK's wrapper hides an executor that its own thread may not await.
        }
    }

    /** Whether the shutdown was a {@code shutdownNow()}. For most executors, only its interrupt tells. */
    public boolean isStopping(boolean interrupted) {
        return interrupted;
    }
}

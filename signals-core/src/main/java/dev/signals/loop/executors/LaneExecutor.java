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
    private static final long SLICE_NANOS = 5_000_000;

    public final Executor executor;
    private final @Nullable ExecutorService service;
    private final boolean mayBlock;

    LaneExecutor(Executor executor, boolean mayBlock) {
        this.executor = executor;
        this.service = executor instanceof ExecutorService own && showsLifecycle(own) ? own : null;
        this.mayBlock = mayBlock;
    }

    public static LaneExecutor of(Executor executor) {
        if (executor instanceof ThreadPoolExecutor pool && showsLifecycle(pool)) {
            return new ThreadPoolLaneExecutor(pool);
        }
        if (executor instanceof ForkJoinPool pool) {
            return new ForkJoinLaneExecutor(pool);
        }
        return new LaneExecutor(executor, !isUnboundedJdkExecutor(executor));
    }

    /** For an executor whose {@code execute} is known never to block. */
    public static LaneExecutor nonBlocking(Executor executor) {
        return new LaneExecutor(executor, false);
    }

    /** Recognises the results of {@code newSingleThreadExecutor} and {@code newThreadPerTaskExecutor}. */
    private static boolean isUnboundedJdkExecutor(Executor executor) {
        String type = executor.getClass().getName();
        return type.equals("java.util.concurrent.Executors$FinalizableDelegatedExecutorService")
                || type.equals("java.util.concurrent.Executors$AutoShutdownDelegatedExecutorService")
                || type.equals("java.util.concurrent.ThreadPerTaskExecutor");
    }

    /** An application server's executor throws from its lifecycle methods. */
    private static boolean showsLifecycle(ExecutorService service) {
        try {
            boolean unused = service.isShutdown();
            return true;
        } catch (RuntimeException hidden) {
            return false;
        }
    }

    /** Whether {@code execute} may wait for one of the executor's running tasks to end. */
    public boolean mayBlock() {
        return mayBlock;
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

    /**
     * Called as a lane's task ends, so that the tasks that were waiting run before the one that it submitted last.
     *
     * @param handedOver whether that is the lane's own next task
     */
    public final void letOthersGoFirst(boolean handedOver) {
        // Any executor may wrap a ForkJoinPool. A task that a helper has submitted is not in this worker's queue.
        ForkJoinLaneExecutor.reorderLocalTasks(!(handedOver && mayBlock()));
    }

    /** Whether a spare task could show that an earlier one was discarded, without displacing anybody else's. */
    public boolean mayProbe() {
        return true;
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

    /**
     * Whether {@code shutdownNow()} has been called, given that {@link #isShutdown} is true. Only the interrupt of the
     * running task tells it from {@code shutdown()}.
     */
    public boolean isStopping(boolean interrupted, @Nullable InterruptDetector detector) {
        if (interrupted || detector == null || service == null) {
            return interrupted;
        }
        try {
            // The JDK's pools take a lock here, which shutdownNow() holds until it has delivered its interrupts.
            boolean unused = service.awaitTermination(0, TimeUnit.NANOSECONDS);
        } catch (InterruptedException stopping) {
            return true;
        }
        return detector.hasFired();
    }
}

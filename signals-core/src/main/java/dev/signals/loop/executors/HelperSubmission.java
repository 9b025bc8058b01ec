package dev.signals.loop.executors;

import dev.signals.internal.Failures;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Calls {@code execute} on a helper thread, for a caller that must not be blocked by it. A throttled executor, for one,
 * blocks until a running task ends, and that task may be the caller.
 *
 * <p>The caller waits for the outcome as long as the executor does not block. With an ordinary executor, this therefore
 * behaves as a direct call would.
 *
 * <pre>
 * Outcome     Set by   Meaning
 * none                 The caller is waiting.
 * ACCEPTED    helper   execute returned.
 * a failure   helper   execute threw, and the caller rethrows.
 * INLINE      helper   The executor ran the task on the helper, where it did nothing.
 * DETACHED    caller   execute is blocked, so the caller has left. The helper deals with whatever follows.
 * </pre>
 */
public final class HelperSubmission {
    private static final Object ACCEPTED = new Object();
    private static final Object INLINE = new Object();
    private static final Object DETACHED = new Object();

    private static final long CHECK_INTERVAL_NANOS = 500_000;

    /** An executor that blocks by spinning or in native code looks like one that is running. */
    private static final long LONGEST_WAIT_NANOS = 250_000_000;

    private final Executor executor;
    private final Runnable task;
    private final Consumer<Throwable> onLateFailure;
    private final Thread caller = Thread.currentThread();
    private final AtomicReference<@Nullable Object> outcome = new AtomicReference<>();

    /** The helper, while it is inside {@code execute}. */
    private volatile @Nullable Thread helper;

    private HelperSubmission(Executor executor, Runnable task, Consumer<Throwable> onLateFailure) {
        this.executor = executor;
        this.task = task;
        this.onLateFailure = onLateFailure;
    }

    /**
     * Submits {@code task}, and throws what {@code execute} throws at once.
     *
     * @param helpers starts a job on a helper thread
     * @param onLateFailure gets what {@code execute} throws after it has blocked, on the helper
     * @return false if the executor would have run the task inline; the task has then neither run nor been queued
     */
    public static boolean submit(
            Executor executor, Runnable task, Executor helpers, Consumer<Throwable> onLateFailure) {
        HelperSubmission submission = new HelperSubmission(executor, task, onLateFailure);
        helpers.execute(submission::execute);
        Object outcome = submission.awaitOutcome();
        if (outcome instanceof Throwable failure) {
            Failures.rethrow(failure);
        }
        return outcome != INLINE;
    }

    private @Nullable Object awaitOutcome() {
        long start = System.nanoTime();
        boolean interrupted = false;
        boolean wasBlocked = false;
        while (outcome.get() == null) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(CHECK_INTERVAL_NANOS);
            Thread inside = helper;
            boolean blocked = inside != null && inside.getState() != Thread.State.RUNNABLE;
            if ((blocked && wasBlocked) || System.nanoTime() - start > LONGEST_WAIT_NANOS) {
                outcome.compareAndSet(null, DETACHED);
            }
            wasBlocked = blocked;
        }
        if (interrupted) {
            caller.interrupt();
        }
        return outcome.get();
    }

    private void execute() {
        helper = Thread.currentThread();
        try {
            executor.execute(this::runTask);
            outcome.compareAndSet(null, ACCEPTED);
        } catch (Throwable failure) {
            if (!outcome.compareAndSet(null, failure)) {
                onLateFailure.accept(failure);
            }
        } finally {
            helper = null;
            LockSupport.unpark(caller);
        }
    }

    private void runTask() {
        if (helper != Thread.currentThread() || !outcome.compareAndSet(null, INLINE)) {
            task.run();
        }
    }
}

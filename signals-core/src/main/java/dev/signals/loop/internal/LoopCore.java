package dev.signals.loop.internal;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.internal.Spinner;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.ErrorHandler;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.waiting.WaitTarget;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What every loop has: a queue, an error handler and a clock. A kind of loop adds who empties the queue.
 *
 * <p>Posting has two steps. {@link #offer} runs no user code, so it may be called under a lock; {@link #wake} may run
 * an executor, and must follow each accepted offer.
 */
public abstract class LoopCore implements Loop, WaitTarget {
    private static final int DEFAULT_LIMIT = Math.max(1, Integer.getInteger("dev.signals.maxPending", 10_000_000));

    public final TaskQueue queue = new TaskQueue(DEFAULT_LIMIT);

    /** Shared by all who wait for this loop: whether a spin pays depends on the loop, more than on the waiter. */
    private final Spinner replySpinner = new Spinner();

    /** The thread that is the loop at present. It alone reads {@link #runnerState}. */
    volatile @Nullable Thread runner;

    @Nullable
    ThreadState runnerState;

    private final LoopClock clock;
    private volatile @Nullable ErrorHandler errorHandler;

    LoopCore(LoopClock clock) {
        this.clock = clock;
    }

    /** The loop as users know it. */
    public Loop face() {
        return this;
    }

    public final TaskQueue.Offer offer(Object task, boolean limited) {
        return isShutDown() ? TaskQueue.Offer.CLOSED : queue.offer(task, limited);
    }

    /** Sees that an accepted task will run. If it cannot, takes the task back and returns why. */
    public abstract @Nullable DeliveryException wake(Object task);

    /** Whether what the loop runs on refuses work, though the queue is open. */
    boolean isShutDown() {
        return false;
    }

    public final boolean isClosed() {
        return queue.isClosed() || isShutDown();
    }

    /** Whether the loop will never run anything again. */
    public boolean hasEnded() {
        return false;
    }

    /** Why waiting for this loop is in vain, or null. It refuses the calls that a dead thread or executor left. */
    @Override
    public @Nullable DeliveryException checkRunning() {
        return null;
    }

    /** The thread whose being stuck stops this loop, if known. */
    @Override
    public @Nullable Thread thread() {
        return runner;
    }

    /** The loop that this one runs on, if known. */
    @Override
    public @Nullable LoopCore host() {
        return null;
    }

    @Override
    public final boolean spinUntil(BooleanSupplier replied) {
        return replySpinner.spinUntil(replied, 1);
    }

    @Override
    public final boolean needsCurrentThread() {
        LoopCore host = host();
        return isCurrent() || (host != null && host.needsCurrentThread());
    }

    @Override
    public boolean isCurrent() {
        return runner == Thread.currentThread();
    }

    /** The caller's state if it is on this loop, else null; for most loops without a thread-local lookup. */
    public final @Nullable ThreadState stateIfCurrent() {
        if (runner == Thread.currentThread()) {
            return runnerState;
        }
        return this instanceof HostedLoop && isCurrent() ? ThreadState.get() : null;
    }

    @Override
    public final void execute(Runnable task) {
        DeliveryException refusal = post(Checks.notNull(task, "task"), true);
        if (refusal != null) {
            throw new RejectedExecutionException(refusal.getMessage(), refusal.getCause());
        }
    }

    /** Offers and wakes; returns why the task was not taken, or null. */
    public final @Nullable DeliveryException post(Object task, boolean limited) {
        TaskQueue.Offer offer = offer(task, limited);
        return offer == TaskQueue.Offer.ACCEPTED ? wake(task) : refusal(offer);
    }

    public final DeliveryException refusal(TaskQueue.Offer offer) {
        if (offer == TaskQueue.Offer.FULL) {
            return new DeliveryException(this + " is full: it holds " + queue.limit() + " pending calls. Slow the"
                    + " emitter with a bounded or conflated connection, or " + howToRaiseLimit());
        }
        DeliveryException stopped = queue.isClosed() ? null : checkRunning();
        return stopped != null
                ? stopped
                : new DeliveryException(this + " is closed and takes no more calls. Close or"
                        + " disconnect its receivers first, or move them to another loop");
    }

    String howToRaiseLimit() {
        return "raise the limit with setMaxPending";
    }

    final DeliveryException rejectedBy(Throwable cause) {
        return new DeliveryException(this + " could not take a call: its executor refused it with " + cause, cause);
    }

    /** Runs one queue entry, and reports what it throws. */
    final void run(Object task, ThreadState thread) {
        try {
            if (task instanceof Task own) {
                own.run(thread);
            } else {
                ((Runnable) task).run();
            }
        } catch (Throwable failure) {
            report(failure, task instanceof Task own ? own.source() : task);
        }
    }

    /** Tells each entry, already out of the queue, that it will never run. */
    public final void rejectAll(List<Object> tasks, DeliveryException why, boolean report) {
        for (Object task : tasks) {
            try {
                if (task instanceof Task own) {
                    own.reject(why, report);
                } else if (report) {
                    report(why, task);
                }
            } catch (Throwable failure) {
                report(failure, task instanceof Task own ? own.source() : task);
            }
        }
    }

    @Override
    public final void report(Throwable error, Object source) {
        ErrorHandler handler = errorHandler;
        LoopCore host = host();
        if (handler == null && host != null) {
            host.report(error, source);
            return;
        }
        Throwable unhandled = error;
        if (handler != null) {
            try {
                handler.handle(error, source);
                return;
            } catch (Throwable failure) {
                unhandled = Failures.add(failure, error);
            }
        }
        Failures.reportUncaught(unhandled, source);
    }

    @Override
    public LoopClock clock() {
        return clock;
    }

    @Override
    public final int pendingCount() {
        return queue.size();
    }

    @Override
    public final void setMaxPending(int limit) {
        queue.setLimit(Checks.positive(limit, "limit"));
    }

    @Override
    public final void setErrorHandler(@Nullable ErrorHandler handler) {
        errorHandler = handler;
    }
}

package dev.signals.loop.internal;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.internal.Spinner;
import dev.signals.internal.StateContext;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.ErrorHandler;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.waiting.Activity;
import dev.signals.loop.waiting.WaitTarget;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What every loop has: a queue, an error handler and a clock. A subclass decides who empties the queue.
 *
 * <p>Posting has two steps. {@link #offer} runs no user code, so it may be called under a lock. {@link #wake} must follow
 * each accepted offer, outside any lock. It may call an executor or a toolkit, and so may {@link #isCurrent}, {@link
 * #isClosed}, {@link #hasEnded}, {@link #checkRunning}, {@link #refusal} and {@link #clock}.
 */
public abstract class LoopCore implements Loop, WaitTarget {
    public static final int DEFAULT_LIMIT = Math.max(1, Integer.getInteger("dev.signals.maxPending", 10_000_000));

    private static final AtomicReferenceFieldUpdater<LoopCore, HeldCalls> HELD_CALLS =
            AtomicReferenceFieldUpdater.newUpdater(LoopCore.class, HeldCalls.class, "heldCalls");

    private static final AtomicReferenceFieldUpdater<LoopCore, LoopTimers> TIMERS =
            AtomicReferenceFieldUpdater.newUpdater(LoopCore.class, LoopTimers.class, "timers");

    private static final RunningTask.Described ERROR_HANDLER = () -> "its error handler";

    public final TaskQueue queue = new TaskQueue(DEFAULT_LIMIT);

    /** What the state engine keeps for this loop, or null. */
    public final AtomicReference<@Nullable Object> stateListeners = new AtomicReference<>();

    /** Shared by all who wait for this loop, because whether spinning helps depends more on the loop than on the waiter. */
    private final Spinner replySpinner = new Spinner();

    /** The thread that runs the loop's calls at present. Only that thread reads {@link #runnerState}. */
    volatile @Nullable Thread runner;

    @Nullable
    ThreadState runnerState;

    /** Written only by the thread that runs the loop. Others may read it without a fence, since it is only shown. */
    @Nullable
    RunningTask running;

    private final LoopClock clock;
    private volatile @Nullable ErrorHandler errorHandler;
    private volatile @Nullable ErrorHandler lastResort;
    private volatile @Nullable HeldCalls heldCalls;
    private volatile @Nullable LoopTimers timers;

    LoopCore(LoopClock clock) {
        this.clock = clock;
    }

    /** The loop as users know it. */
    public Loop face() {
        return this;
    }

    /** Adds a task to the queue. The library's own few tasks pass {@code limited} false, to be exempt from the limit. */
    public final TaskQueue.Offer offer(Object task, boolean limited) {
        return queue.offer(task, limited);
    }

    /** Makes sure that an accepted task will run. If it cannot run, removes it from the queue and returns why. */
    public abstract @Nullable DeliveryException wake(Object task);

    /** Removes a task from the queue. Returns false if somebody else has taken it. */
    final boolean takeBack(Object task) {
        return !queue.remove(1, waiting -> waiting == task).isEmpty();
    }

    /** Whether the executor or host refuses work for good, even if the queue is still open. */
    boolean isShutDown() {
        return false;
    }

    public final boolean isClosed() {
        return queue.isClosed() || isShutDown();
    }

    /** Whether it is closed, or its executor's refusals show that it has stopped. */
    public boolean hasStopped() {
        return isClosed();
    }

    /** Whether its thread has finished, though another may be started. */
    public boolean isPaused() {
        LoopCore host = host();
        return host != null && host.isPaused();
    }

    /** Whether it can stop with no call to the library, in a way that {@link #checkRunning} or {@link #isClosed} shows. */
    boolean canStopUnnoticed() {
        return false;
    }

    /** Whether the loop will never run anything again. */
    public boolean hasEnded() {
        return false;
    }

    /** Returns why waiting for this loop is in vain, or null. It rejects the calls that a dead thread or executor left. */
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

    /** Returns the caller's state if it is on this loop, or else null. For most loops that takes no thread-local lookup. */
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
                    + " emitter with a bounded or conflated connection, or raise the limit with setMaxPending");
        }
        DeliveryException stopped = isShutDown() ? checkRunning() : null;
        return stopped != null
                ? stopped
                : new DeliveryException(this + " is closed and takes no more calls. Close or"
                        + " disconnect its receivers first, or move them to another loop");
    }

    final IllegalStateException wrongThread(String method) {
        return new IllegalStateException(method + "() of " + this + " was called on thread '"
                + Thread.currentThread().getName() + "'. Only the loop's own thread may run its calls");
    }

    final DeliveryException rejectedBy(Throwable cause) {
        return new DeliveryException(this + " could not take a call: its executor refused it with " + cause, cause);
    }

    /** Undoes {@link StateContext#leave}, which each kind of loop calls before it runs tasks, so that they start clean. */
    static void returnTo(@Nullable Runnable outerState) {
        if (outerState != null) {
            outerState.run();
        }
    }

    /** Runs one queue entry, and reports what it throws. */
    final void run(Object task, ThreadState thread) {
        try {
            long now = CoarseClock.now();
            RunningTask shown = running;
            if (shown == null || shown.startedAt != now) {
                running = new RunningTask(now, thread);
            }
            if (task instanceof Task own) {
                own.run(thread);
            } else {
                show(task);
                ((Runnable) task).run();
                show(null);
            }
        } catch (Throwable failure) {
            show(ERROR_HANDLER);
            report(failure, task instanceof Task own ? own.source() : task);
            show(null);
        }
    }

    /** Shows a task that is no slot as the running one, or with null shows that it has ended. For the loop's thread. */
    public final void show(@Nullable Object task) {
        RunningTask shown = running;
        if (shown != null) {
            shown.lazySet(task);
        }
    }

    /** The task that the loop is running, or the connection of its slot. Call it on the loop. */
    public final @Nullable Object runningSubject() {
        RunningTask shown = running;
        return shown == null ? null : shown.subject();
    }

    @Override
    public final @Nullable Activity activity() {
        RunningTask shown = running;
        Activity activity = shown == null ? null : shown.activity(this);
        // A lane's thread may have gone on to somebody else's slot meanwhile.
        return runner == null ? null : activity;
    }

    /** The calls held back for this loop. A loop that runs on another closes with it, and so shares that loop's. */
    public final HeldCalls heldCalls() {
        LoopCore host = host();
        if (host != null) {
            return host.heldCalls();
        }
        if (heldCalls == null) {
            HELD_CALLS.compareAndSet(this, null, new HeldCalls());
        }
        return Objects.requireNonNull(heldCalls);
    }

    /** The loop's running timers. Like the held calls, they are shared with a host. */
    public final LoopTimers timers() {
        LoopCore host = host();
        if (host != null) {
            return host.timers();
        }
        if (timers == null) {
            TIMERS.compareAndSet(this, null, new LoopTimers(this));
        }
        return Objects.requireNonNull(timers);
    }

    /** Tells the timers, if there are any, that the loop has closed, paused or resumed. */
    final void notifyTimers() {
        LoopTimers running = timers;
        if (running != null) {
            running.loopChanged();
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
        if (!reportToHandler(error, source)) {
            reportUnhandled(error, source);
        }
    }

    /** Gives a failure to the error handler of this loop or else of a host. Returns false if none has one. */
    public final boolean reportToHandler(Throwable error, Object source) {
        ErrorHandler handler = errorHandler;
        if (handler == null) {
            LoopCore host = host();
            return host != null && host.reportToHandler(error, source);
        }
        try {
            handler.handle(error, source);
        } catch (Throwable failure) {
            Failures.reportUncaught(Failures.add(failure, error), source);
        }
        return true;
    }

    private void reportUnhandled(Throwable error, Object source) {
        for (LoopCore loop = this; loop != null; loop = loop.host()) {
            ErrorHandler handler = loop.lastResort;
            if (handler != null) {
                try {
                    Failures.noteSource(error, source);
                    handler.handle(error, source);
                } catch (Throwable failure) {
                    Failures.reportUncaught(Failures.add(failure, error), source);
                }
                return;
            }
        }
        Failures.reportUncaught(error, source);
    }

    /** Sets what takes the place of the uncaught-exception handler when no error handler is set. */
    public final void setLastResort(ErrorHandler handler) {
        lastResort = handler;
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

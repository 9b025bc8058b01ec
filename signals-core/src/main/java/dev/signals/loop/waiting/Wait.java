package dev.signals.loop.waiting;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.loop.DeliveryException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one wait for a blocking call, for room in a queue, or for an event such as the end of a loop. A subclass
 * says what is waited for. The waiter is a thread ({@link #await}) or a callback ({@link #whenDone}).
 *
 * <pre>
 * State     Meaning                                  Next
 * pending   The work has not started.                started, by start()
 *                                                    ok, by skip()
 *                                                    failed, by failIfNotStarted() or abort()
 * started   The work is running.                     ok or failed, by finish()
 *                                                    failed, by abort()
 * ok        The waiter may go on.                    none
 * failed    The waiter gets an exception.            none
 * </pre>
 *
 * <p>Each transition is one compare-and-set, which settles the races between the work, a timeout, a disconnect and the
 * deadlock detector. Work that loses the race never starts. Work that finishes after an abort learns from {@link #finish}
 * that nobody will take its failure.
 */
public abstract class Wait {
    private static final Object STARTED = new Object();
    private static final Object OK = new Object();

    private static final AtomicReferenceFieldUpdater<Wait, Object> OUTCOME =
            AtomicReferenceFieldUpdater.newUpdater(Wait.class, Object.class, "outcome");
    private static final AtomicReferenceFieldUpdater<Wait, Object> WAITER =
            AtomicReferenceFieldUpdater.newUpdater(Wait.class, Object.class, "waiter");

    /** The pulled call that each thread is working for, as a {@link WaitTarget}. An adapter sets it. */
    public static final ThreadLocal<@Nullable Object> RUNNING_CALL = new ThreadLocal<>();

    final @Nullable Duration timeout;
    final boolean interruptible;
    private volatile @Nullable Object outcome;

    /** The parked thread, or the callback. */
    private volatile @Nullable Object waiter;

    protected Wait(@Nullable Duration timeout, boolean interruptible) {
        this.timeout = timeout;
        this.interruptible = interruptible;
    }

    public static @Nullable WaitTarget runningCall() {
        return RUNNING_CALL.get() instanceof WaitTarget call ? call : null;
    }

    /** What must make progress for this wait to end: a {@link WaitTarget} or a {@link Thread}. */
    protected abstract @Nullable Object target();

    /** Describes what is waited for, in words that can follow "waits for". */
    @Override
    public abstract String toString();

    /** Requests the work, as by queueing the call. */
    protected void begin() {}

    /** Called before the waiter parks or suspends, for registrations that a wait which ends at once can skip. */
    protected void beforeSleep() {}

    /** Called once, however the wait ends. */
    protected void ended() {}

    /** Whether it waits for a call. Such a wait fails if its loop stops, and is the first to be failed in a deadlock. */
    protected boolean isForCall() {
        return true;
    }

    /** Whether the waiter can go on without what it waits for. In a deadlock, such a wait is given up before any other. */
    protected boolean isOptional() {
        return false;
    }

    /** The source that an error handler is given with a failure that came too late for the waiter. */
    public Object source() {
        return toString();
    }

    /** Claims the right to do the work; false if the wait has ended. */
    public final boolean start() {
        return OUTCOME.compareAndSet(this, null, STARTED);
    }

    /** Ends started work; returns false if the waiter has given up. */
    public final boolean finish(@Nullable Throwable failure) {
        return announceIf(OUTCOME.compareAndSet(this, STARTED, failure == null ? OK : failure));
    }

    /** Ends the wait without failure, unless the work has started. */
    public final void skip() {
        announceIf(OUTCOME.compareAndSet(this, null, OK));
    }

    /** Ends the wait with a failure, unless the work has started. */
    public final void failIfNotStarted(Throwable why) {
        announceIf(OUTCOME.compareAndSet(this, null, why));
    }

    /** Gives up, whether or not the work has started; returns false if the wait had ended. */
    public final boolean abort(Throwable why) {
        return announceIf(settle(why));
    }

    /** Fails the wait without waking the waiter, which may run user code. {@link #announceIf} must follow. */
    final boolean settle(Throwable why) {
        return OUTCOME.compareAndSet(this, null, why) || OUTCOME.compareAndSet(this, STARTED, why);
    }

    final boolean announceIf(boolean settled) {
        if (settled) {
            ended();
            Object waiting = waiter;
            if (waiting instanceof Thread thread) {
                LockSupport.unpark(thread);
            } else if (waiting != null && WAITER.compareAndSet(this, waiting, null)) {
                ((Runnable) waiting).run();
            }
        }
        return settled;
    }

    public final boolean isDone() {
        Object seen = outcome;
        return seen != null && seen != STARTED;
    }

    protected final boolean isStarted() {
        return outcome == STARTED;
    }

    public final @Nullable Throwable failure() {
        return outcome instanceof Throwable failure ? failure : null;
    }

    /** Passes on a failure that the waiter will never take. */
    public final void report(Throwable failure) {
        if (target() instanceof WaitTarget loop) {
            loop.report(failure, source());
        } else {
            Failures.reportUncaught(failure, source());
        }
    }

    /** Requests the work and blocks until the wait ends. {@link #failure} then tells how it ended. */
    public final void await() {
        if (!isDone()) {
            BlockingWaiter.await(this);
        }
    }

    /** Requests the work for a waiter that blocks no thread, and may spin briefly. Returns whether the wait has ended. */
    public final boolean launch(boolean spin) {
        if (!isDone()) {
            begin();
        }
        return isDone()
                || (spin
                        && target() instanceof WaitTarget loop
                        && !loop.needsCurrentThread()
                        && loop.spinUntil(this::isDone));
    }

    /**
     * Has {@code callback} run once, on the thread that ends the wait. If the wait has ended already, this returns false
     * and the callback never runs.
     *
     * @param within the running call that cannot finish while this waits, if any
     */
    public final boolean whenDone(Runnable callback, @Nullable WaitTarget within) {
        return whenDoneWithinAll(
                callback, within == null ? Collections.emptyList() : Collections.singletonList(within));
    }

    /** Like {@link #whenDone}, for a waiter that keeps any number of running calls from finishing. */
    public final boolean whenDoneWithinAll(Runnable callback, List<? extends WaitTarget> within) {
        if (isDone()) {
            return false;
        }
        beforeSleep();
        boolean unwatched = timeout == null
                && within.isEmpty()
                && target() instanceof WaitTarget target
                && !target.canStopSilently();
        CallbackWaiter watcher = unwatched ? null : new CallbackWaiter(this, callback, within);
        Runnable resume = watcher != null ? watcher : callback;
        waiter = resume;
        if (isDone() && WAITER.compareAndSet(this, resume, null)) {
            if (watcher != null) {
                watcher.unregister();
            }
            return false;
        }
        return true;
    }

    /** Has the calling thread unparked when the wait ends. */
    final void unparkWhenDone() {
        waiter = Thread.currentThread();
    }

    /** Ends the wait if its target will never get to it. The waiter calls this now and then. */
    final void poll() {
        recheck();
        Thread exiting = isDone() ? null : JvmExit.findExitingThread(target());
        if (exiting == null) {
            return;
        }
        if (isForCall()) {
            abort(JvmExit.neverRuns(this, exiting));
        } else {
            skip(); // A shutdown hook that closes a loop must be able to go on.
        }
    }

    /** Called now and then during a long wait, to notice changes that send no notification, such as a thread's death. */
    protected void recheck() {
        checkTargetRuns();
    }

    protected final void checkTargetRuns() {
        boolean started = isStarted();
        DeliveryException stopped = target() instanceof WaitTarget loop ? loop.checkRunning() : null;
        if (stopped == null || !isForCall()) {
            return;
        }
        if (started) {
            abort(stopped); // The slot is suspended, and has no loop to resume on.
        } else {
            failIfNotStarted(stopped);
        }
    }

    final DeliveryException timedOut() {
        Activity busy = target() instanceof WaitTarget target ? Activity.holdingUp(target) : null;
        return new DeliveryException(
                "Timed out after " + Checks.millis(Objects.requireNonNull(timeout)) + " ms waiting for " + this
                        + (busy == null ? "" : "; " + busy),
                new TimeoutException());
    }
}

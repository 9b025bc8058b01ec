package dev.signals.loop.waiting;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.internal.FlightEvents;
import dev.signals.internal.Headroom;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.LoopClock;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One wait that the library can see, by a thread ({@link #await}) or by a callback ({@link #whenDone}).
 *
 * <p>{@code outcome} goes from null, through {@code STARTED} if the work begins, to {@code OK} or a failure. Each step
 * is a compare-and-set, which settles the races between the work, a timeout, a disconnect and the deadlock detector:
 * work that lost never starts, and work that finishes too late learns that nobody has its failure.
 */
public abstract class Wait {
    private static final Object STARTED = new Object();
    private static final Object OK = new Object();
    private static final long FIRST_LOOK_NANOS = 5_000_000;
    static final long LONGEST_LOOK_NANOS = 200_000_000;

    private static final AtomicReferenceFieldUpdater<Wait, Object> OUTCOME =
            AtomicReferenceFieldUpdater.newUpdater(Wait.class, Object.class, "outcome");
    private static final AtomicReferenceFieldUpdater<Wait, Object> WAITER =
            AtomicReferenceFieldUpdater.newUpdater(Wait.class, Object.class, "waiter");

    /** The pulled call that each thread is working for, as a {@link WaitTarget}. An adapter sets it. */
    public static final ThreadLocal<@Nullable Object> RUNNING_CALL = new ThreadLocal<>();

    private final @Nullable Duration timeout;
    private final boolean interruptible;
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

    /** Says what is waited for, to follow "waits for". */
    @Override
    public abstract String toString();

    /** Sets the work going. */
    protected void begin() {}

    /** Called before a long wait, to do what a short one can spare itself. */
    protected void beforeSleep() {}

    /** Called once, however the wait ends. */
    protected void ended() {}

    /** Whether it waits for a call, which fails if its loop stops and is the first to give way in a deadlock. */
    protected boolean isForCall() {
        return true;
    }

    /** Whom an error handler is told of, for a failure that came too late for the waiter. */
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

    /** Sets the work going and blocks until the wait ends; {@link #failure} then says how. */
    public final void await() {
        if (isDone()) {
            return;
        }
        WaitTarget loop = target() instanceof WaitTarget core ? core : null;
        if (loop != null && loop.needsCurrentThread()) {
            abort(new DeadlockException("Deadlock: thread '"
                    + Thread.currentThread().getName() + "' would wait for "
                    + this + ", but " + loop + " needs that same thread to run. Use an auto or queued connection, or"
                    + " wait without blocking, as emitAsync and emitSuspending do"));
        } else if (interruptible && Thread.currentThread().isInterrupted()) {
            abort(interrupted());
        } else {
            begin();
            if (!isDone() && !spinOn(loop)) {
                park();
            }
        }
    }

    private boolean spinOn(@Nullable WaitTarget loop) {
        return loop != null && loop.spinUntil(this::isDone);
    }

    private void park() {
        Headroom.require();
        Object event = FlightEvents.beginWait();
        waiter = Thread.currentThread();
        beforeSleep();
        DeadlockDetector.Entry entry = new DeadlockDetector.Entry(this, null, Thread.currentThread(), runningCall());
        try {
            parkUntilDone(entry);
        } finally {
            DeadlockDetector.leave(entry);
            if (event != null) {
                FlightEvents.endWait(event, this);
            }
        }
    }

    /**
     * Wakes now and then, since nobody announces a dead thread, a moved receiver, or a wait for a lock. Most waits end
     * before the first look, and so never meet the detector's lock.
     */
    private void parkUntilDone(DeadlockDetector.Entry entry) {
        long start = System.nanoTime();
        long limit = timeout == null ? Long.MAX_VALUE : Checks.nanos(timeout);
        long nextLook = FIRST_LOOK_NANOS;
        boolean interrupted = false;
        while (!isDone()) {
            long waited = System.nanoTime() - start;
            interrupted |= Thread.interrupted();
            if (interrupted && interruptible) {
                abort(interrupted());
            } else if (waited >= limit) {
                abort(timedOut());
            } else if (waited >= nextLook) {
                nextLook = waited + Math.min(waited, LONGEST_LOOK_NANOS);
                recheck();
                DeadlockDetector.look(entry);
            } else {
                LockSupport.parkNanos(this, Math.min(limit, nextLook) - waited);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Called now and then during a long wait, to notice what nobody announces. */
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
            abort(stopped); // A suspended slot, which cannot resume.
        } else {
            failIfNotStarted(stopped);
        }
    }

    /** Sets the work going for a waiter that blocks no thread, and perhaps spins; returns whether the wait is over. */
    public final boolean launch(boolean spin) {
        if (!isDone()) {
            begin();
        }
        return isDone() || (spin && target() instanceof WaitTarget loop && !loop.needsCurrentThread() && spinOn(loop));
    }

    /**
     * Has {@code callback} run once, on the thread that ends the wait. Returns false, and will not, if it has ended.
     *
     * @param hold the call that cannot finish while this waits, if any
     */
    public final boolean whenDone(Runnable callback, @Nullable WaitTarget hold) {
        if (isDone()) {
            return false;
        }
        beforeSleep();
        DeadlockDetector.Entry entry = hold == null ? null : new DeadlockDetector.Entry(this, null, null, hold);
        if (entry != null) {
            DeadlockDetector.look(entry);
        }
        LoopClock clock = target() instanceof WaitTarget loop ? loop.clock() : LoopClock.system();
        LoopClock.Alarm alarm = timeout == null ? null : clock.after(timeout, () -> abort(timedOut()));
        Reference<Wait> watch = StoppedLoopPoller.watch(this);
        Runnable tidy = () -> {
            StoppedLoopPoller.forget(watch);
            if (entry != null) {
                DeadlockDetector.leave(entry);
            }
            if (alarm != null) {
                alarm.cancel();
            }
        };
        Runnable resume = () -> {
            tidy.run();
            callback.run();
        };
        waiter = resume;
        if (isDone() && WAITER.compareAndSet(this, resume, null)) {
            tidy.run();
            return false;
        }
        return true;
    }

    private DeliveryException interrupted() {
        return new DeliveryException("Interrupted while waiting for " + this, new InterruptedException());
    }

    private DeliveryException timedOut() {
        return new DeliveryException(
                "Timed out after " + Checks.millis(Objects.requireNonNull(timeout)) + " ms waiting for " + this,
                new java.util.concurrent.TimeoutException());
    }
}

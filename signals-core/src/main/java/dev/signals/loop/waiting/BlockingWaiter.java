package dev.signals.loop.waiting;

import dev.signals.internal.Checks;
import dev.signals.internal.FlightEvents;
import dev.signals.internal.Headroom;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Blocks a thread until a {@link Wait} ends. It spins briefly and then parks.
 *
 * <p>A parked thread wakes now and then to check for what sends no notification: a dead thread, a moved receiver, or a
 * deadlock. Most waits end before the first check, and so never take the deadlock detector's lock.
 */
public final class BlockingWaiter implements ForkJoinPool.ManagedBlocker {
    private static final long FIRST_CHECK_NANOS = 5_000_000;
    private static final long LONGEST_CHECK_INTERVAL_NANOS = 200_000_000;

    /** The wait with a timeout whose work each thread is requesting, if any. */
    private static final ThreadLocal<@Nullable Wait> TIMED = new ThreadLocal<>();

    private final Wait wait;
    private final DeadlockDetector.Entry entry;

    private BlockingWaiter(Wait wait) {
        this.wait = wait;
        this.entry = new DeadlockDetector.Entry(wait, null, Thread.currentThread(), Wait.runningCall());
    }

    /** Whether the calling thread is queueing a call that has a timeout, and so must not block in an executor. */
    public static boolean hasDeadline() {
        return TIMED.get() != null;
    }

    static void await(Wait wait) {
        WaitTarget loop = wait.target() instanceof WaitTarget target ? target : null;
        if (loop != null && loop.needsCurrentThread()) {
            wait.abort(new DeadlockException("Deadlock: thread '"
                    + Thread.currentThread().getName() + "' would wait for "
                    + wait + ", but " + loop + " needs that same thread to run. Use an auto or queued connection, or"
                    + " wait without blocking, as emitAsync and emitSuspending do"));
        } else if (wait.interruptible && Thread.currentThread().isInterrupted()) {
            wait.abort(interrupted(wait));
        } else {
            begin(wait);
            if (!wait.isDone() && !(loop != null && loop.spinUntil(wait::isDone))) {
                Headroom.require();
                new BlockingWaiter(wait).park();
            }
        }
    }

    private static void begin(Wait wait) {
        if (wait.timeout == null) {
            wait.begin();
            return;
        }
        TIMED.set(wait);
        try {
            wait.begin();
        } finally {
            TIMED.set(null);
        }
    }

    private void park() {
        Object event = FlightEvents.beginWait();
        wait.unparkWhenDone();
        wait.beforeSleep();
        try {
            if (ForkJoinTask.inForkJoinPool()) {
                blockWithSpareWorker();
            } else {
                block();
            }
        } finally {
            DeadlockDetector.unregister(entry);
            if (event != null) {
                FlightEvents.endWait(event, wait);
            }
        }
    }

    /** Lets the pool start a spare worker, which the awaited call may need. */
    private void blockWithSpareWorker() {
        try {
            ForkJoinPool.managedBlock(this);
        } catch (InterruptedException poolIsStopping) {
            Thread.currentThread().interrupt();
            block();
        } catch (RejectedExecutionException noSpareAllowed) {
            block();
        }
    }

    @Override
    public boolean isReleasable() {
        return wait.isDone();
    }

    @Override
    public boolean block() {
        long start = System.nanoTime();
        long limit = wait.timeout == null ? Long.MAX_VALUE : Checks.nanos(wait.timeout);
        long nextCheck = FIRST_CHECK_NANOS;
        boolean interrupted = false;
        while (!wait.isDone()) {
            long waited = System.nanoTime() - start;
            interrupted |= Thread.interrupted();
            if (interrupted && wait.interruptible) {
                wait.abort(interrupted(wait));
            } else if (waited >= limit) {
                wait.abort(wait.timedOut());
            } else if (waited >= nextCheck) {
                nextCheck = waited + Math.min(waited, LONGEST_CHECK_INTERVAL_NANOS);
                wait.poll();
                DeadlockDetector.search(entry);
            } else {
                LockSupport.parkNanos(wait, Math.min(limit, nextCheck) - waited);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return true;
    }

    private static DeliveryException interrupted(Wait wait) {
        return new DeliveryException("Interrupted while waiting for " + wait, new InterruptedException());
    }
}

package dev.signals.testing;

import dev.signals.loop.EventLoop;
import dev.signals.loop.LocalLoop;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One wait of a spy, which keeps the waiting thread's loop and some hand-stepped loops running. */
final class SpyWait implements Runnable {
    private final Thread thread = Thread.currentThread();
    private final @Nullable Loop current = Loop.current();
    private final @Nullable LocalLoop local = current instanceof EventLoop ? new LocalLoop() : null;
    private final Set<ManualLoop> manual;
    private boolean loopEnded;

    SpyWait(Set<ManualLoop> loops) {
        manual = new LinkedHashSet<>(loops);
        if (current instanceof ManualLoop own) {
            manual.add(own);
        }
    }

    /** Makes the waiting thread check its condition again. Any thread may call it, and an early call is remembered. */
    @Override
    public void run() {
        if (local != null) {
            local.quit();
        }
        LockSupport.unpark(thread);
    }

    /** Returns when {@code done} holds, the time is up, or the thread is interrupted. */
    void await(BooleanSupplier done, long nanos) {
        if (current != null && !(current instanceof EventLoop || current instanceof ManualLoop)) {
            throw new IllegalStateException("A spy cannot wait on " + current + ": it can keep only an EventLoop or a"
                    + " ManualLoop running, and would stop this one. Wait on another thread, such as the test's own");
        }
        long start = System.nanoTime();
        manual.forEach(loop -> loop.watchers.add(this));
        try {
            for (long left = nanos; !done.getAsBoolean() && !thread.isInterrupted(); ) {
                if (!stepEach(done)) {
                    pause(left);
                } else if (current instanceof EventLoop events) {
                    events.processEvents();
                }
                left = nanos - (System.nanoTime() - start);
                if (left <= 0) {
                    return;
                }
            }
        } finally {
            manual.forEach(loop -> loop.watchers.remove(this));
        }
    }

    private boolean stepEach(BooleanSupplier done) {
        boolean ran = false;
        for (ManualLoop loop : manual) {
            ran |= done.getAsBoolean() || (!loop.isSteppedElsewhere() && loop.runOne());
        }
        return ran;
    }

    private void pause(long nanos) {
        if (local == null || loopEnded) {
            LockSupport.parkNanos(this, nanos);
            return;
        }
        LoopClock.Alarm deadline = LoopClock.system().after(Duration.ofNanos(nanos), this);
        try {
            loopEnded = local.exec() == -1 || (current instanceof EventLoop events && events.isClosed());
        } finally {
            deadline.cancel();
        }
    }

    /** What may explain a timeout, as sentences that each start with a space. */
    String hints() {
        StringBuilder hints = new StringBuilder();
        if (loopEnded) {
            hints.append(" The waiting thread's " + current + " stopped running calls, because it quit or closed.");
        }
        for (ManualLoop loop : manual) {
            Duration next = loop.untilNextAlarm();
            if (next != null) {
                hints.append(" An alarm of " + loop + " is due in " + next.toMillis()
                        + " ms of virtual time, which only advance() moves.");
            }
        }
        return hints.toString();
    }
}

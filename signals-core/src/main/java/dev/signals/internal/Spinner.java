package dev.signals.internal;

import java.util.function.BooleanSupplier;

/**
 * Spins for a condition, but only while spinning has been paying off: each spin in vain doubles the number of waits
 * that go straight to sleep. Threads may share one; a lost update only costs a spin.
 *
 * <p>After a moment it yields between looks. The scheduler often wakes a thread on its waker's core, where a pure spin
 * would shut out the very thread that it waits for; two threads that yield stay runnable, and are soon moved apart.
 */
public final class Spinner {
    /** Longer than a parked thread takes to wake, or two threads that answer each other would never both spin. */
    private static final long SPIN_NANOS = 50_000;

    /** A spin this long has yielded to a thread that computes, where sleeping would have been woken sooner. */
    private static final long LOST_SLICE_NANOS = 500_000;

    /** Among many threads that yield, a turn round them all outlasts the spin, yet costs less than sleeping. */
    private static final int FEWEST_YIELDS = 3;

    private static final int PAUSES_BEFORE_YIELDING = 48;
    private static final int STREAM_PAUSES = 256;
    private static final int MOST_PENALTY = 256;
    private static final int MOST_OVERRUN = 64;

    private int penalty;
    private int skips;

    /**
     * How patiently a consumer should look for more, given how many tasks it has just run. A producer that streams is
     * let get ahead, so that the two do not fight over one cache line; after a lone task the next may be a reply.
     */
    public static int pausesAfter(long tasks) {
        return tasks > 1 ? STREAM_PAUSES : 1;
    }

    /**
     * Returns true as soon as the condition holds, or false if the caller should sleep.
     *
     * @param pauses spin hints before each look
     */
    @SuppressWarnings("ThreadPriorityCheck")
    public boolean spinUntil(BooleanSupplier condition, int pauses) {
        if (skips > 0) {
            skips--;
            return false;
        }
        if (!Platform.maySpin()) {
            return false;
        }
        for (int paused = 0; paused < PAUSES_BEFORE_YIELDING; paused += pauses) {
            if (holdsAfter(pauses, condition)) {
                return paidOff();
            }
        }
        long start = System.nanoTime();
        for (int yields = 1; ; yields++) {
            Thread.yield();
            boolean holds = holdsAfter(pauses, condition);
            long spent = System.nanoTime() - start;
            if (spent > LOST_SLICE_NANOS || (!holds && spent > SPIN_NANOS && yields >= FEWEST_YIELDS)) {
                giveUp(spent);
                return holds;
            } else if (holds) {
                return paidOff();
            }
        }
    }

    private static boolean holdsAfter(int pauses, BooleanSupplier condition) {
        for (int i = 0; i < pauses; i++) {
            Platform.spinHint();
        }
        return condition.getAsBoolean();
    }

    private boolean paidOff() {
        if (penalty > 0) {
            penalty--;
        }
        return true;
    }

    /** The longer the spin took, the longer the rest from spinning. */
    private void giveUp(long spent) {
        skips = penalty * (int) Math.min(MOST_OVERRUN, spent / SPIN_NANOS);
        penalty = Math.min(MOST_PENALTY, penalty * 2 + 1);
    }
}

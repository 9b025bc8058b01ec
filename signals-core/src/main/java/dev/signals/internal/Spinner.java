package dev.signals.internal;

import java.util.function.BooleanSupplier;

/**
 * Spins for a condition, but only while spinning has been paying off: each spin in vain doubles the number of waits
 * that go straight to sleep. Threads may share one; a lost update only costs a spin.
 *
 * <p>After a moment it yields between looks. The scheduler often wakes a thread on its waker's core, where a pure spin
 * would shut out the very thread that it waits for; and among many waiters, yielding costs less than sleeping. On one
 * core it only yields, and only a few times.
 */
public final class Spinner {
    /** Longer than a parked thread takes to wake, or two threads that answer each other would never both spin. */
    private static final long SPIN_NANOS = 50_000;

    /** Among many threads that yield, a few turns round them all outlast that time, and still cost little. */
    private static final int FEWEST_YIELDS = 16;

    private static final int YIELDS_ON_ONE_CORE = 4;
    private static final int PAUSES_BEFORE_YIELDING = 128;
    private static final int STREAM_PAUSES = 256;
    private static final int MOST_SKIPS = 256;

    private static final long SWITCH_NANOS = 2_000;

    /** A yield this long went to a thread that computes, where a sleeper would have been woken at once. */
    private static final long LOST_SLICE_NANOS = 500_000;

    /** About what a spin that pays off saves: one sleep and one wake-up. */
    private static final long SAVING_NANOS = 10_000;

    private static final long MOST_CREDIT_NANOS = 10_000_000;
    private static final int REST_FACTOR = 10;

    /**
     * Every rest ends on a tick of about a quarter of a second, so that all waiters try yielding again together. One that
     * tries alone loses its turn to those that sleep and wake, and a crowd would never get back to yielding.
     */
    private static final long REST_TICK_MASK = (1L << 28) - 1;

    private long credit = MOST_CREDIT_NANOS;
    private long restEnd;
    private boolean resting;

    /** Whether the last yield ran another thread, which a pure spin would only hold up. */
    private boolean sharesCore;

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
     * @param patience spin hints before each look
     */
    public boolean spinUntil(BooleanSupplier condition, int patience) {
        if (skips > 0) {
            skips--;
            return false;
        }
        if (!Platform.maySpin() || isResting()) {
            return false;
        }
        int pauses = Platform.MANY_CORES ? patience : 0;
        for (int paused = 0; Platform.MANY_CORES && !sharesCore && paused < PAUSES_BEFORE_YIELDING; paused += pauses) {
            if (holdsAfter(pauses, condition)) {
                return paidOff();
            }
        }
        long start = System.nanoTime();
        long now = start;
        for (int yields = 0; mayYieldAgain(yields, now - start); yields++) {
            long before = now;
            Thread.yield();
            now = System.nanoTime();
            sharesCore = now - before > SWITCH_NANOS;
            if (now - before > LOST_SLICE_NANOS && !canAfford(now - before, now)) {
                return condition.getAsBoolean();
            }
            if (holdsAfter(pauses, condition)) {
                return paidOff();
            }
        }
        skips = penalty;
        penalty = Math.min(MOST_SKIPS, penalty * 2 + 1);
        return false;
    }

    private static boolean mayYieldAgain(int yields, long nanos) {
        return Platform.MANY_CORES ? yields < FEWEST_YIELDS || nanos < SPIN_NANOS : yields < YIELDS_ON_ONE_CORE;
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
        if (credit < MOST_CREDIT_NANOS) {
            credit += SAVING_NANOS;
        }
        return true;
    }

    /** Pays for a lost time slice from what spinning has saved, or else rests for many times as long. */
    private boolean canAfford(long lost, long now) {
        credit -= lost;
        if (credit < 0) {
            credit = 0;
            restEnd = (now + Math.min(lost, MOST_CREDIT_NANOS) * REST_FACTOR) | REST_TICK_MASK;
            resting = true;
        }
        return !resting;
    }

    private boolean isResting() {
        if (resting && System.nanoTime() - restEnd >= 0) {
            resting = false;
        }
        return resting;
    }
}

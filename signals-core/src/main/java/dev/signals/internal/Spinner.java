package dev.signals.internal;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Waits for a condition by spinning, which is far quicker than parking if the condition comes true within microseconds.
 * Each spin that fails doubles the number of later waits that skip spinning. Threads may share a spinner without
 * synchronisation, since a lost update only costs one spin.
 *
 * <p>After a moment it yields between checks. The scheduler often wakes a thread on its waker's core, where a pure spin
 * would keep out the very thread that it waits for. On one core it only yields, and only a few times. If yields lose
 * whole time slices to threads that compute, it stops spinning for a while.
 *
 * <p>It never spins on a virtual thread, on a toolkit's thread, or with the system property {@code
 * dev.signals.spin=false}.
 */
public final class Spinner {
    private static final boolean ENABLED = !"false".equalsIgnoreCase(System.getProperty("dev.signals.spin"));
    private static final ThreadLocal<@Nullable Boolean> FORBIDDEN = new ThreadLocal<>();

    /** Longer than a parked thread takes to wake, or two threads that answer each other would never both spin. */
    private static final long SPIN_NANOS = 50_000;

    /** When many threads yield, a few rounds among them take longer than that, and still cost less than parking. */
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
     * Every rest from spinning ends on a multiple of about a quarter of a second, so that all waiters resume together. A
     * thread that yields alone loses the core to those that park and wake, and would go straight back to resting.
     */
    private static final long REST_TICK_MASK = (1L << 28) - 1;

    private long credit = MOST_CREDIT_NANOS;
    private long restEnd;
    private boolean resting;

    /** Whether the last yield ran another thread, which a pure spin would only hold up. */
    private boolean sharesCore;

    private int penalty;
    private int skips;

    /** Forbids spinning on the calling thread from now on. A toolkit's thread has events of its own to attend to. */
    public static void forbidOnCurrentThread() {
        FORBIDDEN.set(true);
    }

    /**
     * How many spin hints a consumer should leave between checks, given how many tasks it has just run. During a burst it
     * lets the producer get ahead, so that they do not share a cache line. After a single task it checks at once.
     */
    public static int pausesAfter(long tasks) {
        return tasks > 1 ? STREAM_PAUSES : 1;
    }

    /**
     * Returns true as soon as the condition holds, or false if the caller should sleep.
     *
     * @param patience the number of spin hints before each check
     */
    public boolean spinUntil(BooleanSupplier condition, int patience) {
        if (!ENABLED) {
            return false;
        }
        if (skips > 0) {
            skips--;
            return false;
        }
        if (!Platform.maySpin() || isResting() || FORBIDDEN.get() != null) {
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

    /** Charges a lost time slice to the time that spinning has saved. If that runs out, starts a rest from spinning. */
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

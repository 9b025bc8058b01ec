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

    private static final long YIELD_AFTER_NANOS = 1_000;
    private static final int PAUSES_PER_CLOCK_READ = 32;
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
        long start = 0;
        for (int paused = 0; ; ) {
            for (int i = 0; i < pauses; i++) {
                Platform.spinHint();
            }
            if (condition.getAsBoolean()) {
                if (penalty > 0) {
                    penalty--;
                }
                return true;
            }
            paused += pauses;
            if (paused >= PAUSES_PER_CLOCK_READ) {
                paused = 0;
                long now = System.nanoTime();
                if (start == 0) {
                    start = now;
                } else if (now - start > YIELD_AFTER_NANOS) {
                    Thread.yield();
                    long spent = System.nanoTime() - start;
                    if (spent > SPIN_NANOS) {
                        giveUp(spent);
                        return false;
                    }
                }
            }
        }
    }

    /** On crowded cores a yield gives away a whole time slice, so that counts for more. */
    private void giveUp(long spent) {
        skips = penalty * (int) Math.min(MOST_OVERRUN, spent / SPIN_NANOS);
        penalty = Math.min(MOST_PENALTY, penalty * 2 + 1);
    }
}

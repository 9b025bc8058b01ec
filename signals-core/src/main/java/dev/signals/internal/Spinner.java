package dev.signals.internal;

import java.util.function.BooleanSupplier;

/**
 * Spins for a condition, but only while spinning has been paying off: each spin in vain doubles the number of waits
 * that go straight to sleep. Threads may share one; a lost update only costs a spin.
 */
public final class Spinner {
    /** Longer than a parked thread takes to wake, or two threads that answer each other would never both spin. */
    private static final long SPIN_NANOS = 50_000;

    private static final int POLLS_PER_CLOCK_READ = 32;
    private static final int MOST_SKIPS = 256;

    private int penalty;
    private int skips;

    /**
     * Returns true as soon as the condition holds, or false if the caller should sleep.
     *
     * @param pauses spin hints before each look; more let a producer get ahead, so that the two do not fight over one
     *     cache line
     */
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
            if (paused >= POLLS_PER_CLOCK_READ) {
                paused = 0;
                long now = System.nanoTime();
                if (start == 0) {
                    start = now;
                } else if (now - start > SPIN_NANOS) {
                    skips = penalty;
                    penalty = Math.min(MOST_SKIPS, penalty * 2 + 1);
                    return false;
                }
            }
        }
    }
}

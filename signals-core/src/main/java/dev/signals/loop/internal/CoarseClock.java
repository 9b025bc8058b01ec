package dev.signals.loop.internal;

import dev.signals.internal.Headroom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * {@link System#nanoTime} to within about 20 ms, cheap enough to read at every queued call, which the real one would
 * nearly double in cost.
 *
 * <p>While reads are rare, each gets the real time. When they come in quick succession, one reading is kept until the
 * clock's thread clears it. So an idle or quiet program has no thread ticking for this.
 */
public final class CoarseClock {
    private static final long RESOLUTION_NANOS = 20_000_000;

    /** A reading is kept once this many reads have come within {@link #BURST_NANOS}. */
    private static final int BURST_READS = 256;

    private static final long BURST_NANOS = 2_000_000;
    private static final AtomicBoolean KEEPING = new AtomicBoolean();

    /** Zero if no reading is kept. */
    private static volatile long kept;

    // Threads race on these, which only changes when a reading is kept.
    private static int reads;
    private static long firstReadAt;

    private CoarseClock() {}

    /** Never zero. */
    public static long now() {
        long time = kept;
        return time != 0 ? time : read();
    }

    private static long read() {
        long time = System.nanoTime() | 1;
        if (++reads >= BURST_READS) {
            boolean burst = time - firstReadAt < BURST_NANOS;
            reads = 0;
            firstReadAt = time;
            if (burst) {
                keep(time);
            }
        }
        return time;
    }

    private static void keep(long time) {
        if (KEEPING.compareAndSet(false, true)) {
            try {
                Headroom.require();
                kept = time;
                SystemClock.timer().schedule(CoarseClock::clear, RESOLUTION_NANOS, TimeUnit.NANOSECONDS);
            } catch (VirtualMachineError noStackOrThread) {
                clear(); // The call that asked for the time must still run.
            }
        }
    }

    private static void clear() {
        kept = 0;
        KEEPING.set(false);
    }
}

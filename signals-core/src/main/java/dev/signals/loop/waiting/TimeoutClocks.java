package dev.signals.loop.waiting;

import dev.signals.internal.WeakIdentityMap;
import dev.signals.loop.LoopClock;

/** Chooses the clock for the timeout of a wait that blocks no thread. That is normally the clock of the wait's target. */
public final class TimeoutClocks {
    private static final WeakIdentityMap<LoopClock, Boolean> EXCLUDED = new WeakIdentityMap<>();

    private TimeoutClocks() {}

    /** Makes timeouts use real time in place of a clock that rings on its own loop, and so stops when that is stuck. */
    public static void exclude(LoopClock clock) {
        EXCLUDED.getOrCreate(clock, unused -> true);
    }

    static LoopClock of(Wait wait) {
        LoopClock clock = wait.target() instanceof WaitTarget loop ? loop.clock() : null;
        return clock == null || EXCLUDED.get(clock) != null ? LoopClock.system() : clock;
    }
}

package dev.signals.proof;

import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.spi.LoopHosts;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A shipped lane whose executor runs only when told to. A call whose wake-up was lost therefore never runs. */
final class Pump {
    private final Queue<Runnable> batches = new ConcurrentLinkedQueue<>();
    final Loop loop;

    Pump() {
        loop = Loop.serial(batches::add);
    }

    /** Creates one on that clock, whose lane never turns to a helper thread. */
    Pump(LoopClock clock) {
        loop = LoopHosts.lane(batches::add, clock);
    }

    /** Runs the lane until it is idle; returns whether it had been woken. */
    boolean drain() {
        boolean woken = false;
        for (Runnable batch = batches.poll(); batch != null; batch = batches.poll()) {
            woken = true;
            batch.run();
        }
        return woken;
    }
}

package dev.signals.loop.internal;

import dev.signals.loop.waiting.StoppedLoopPoller;
import org.jspecify.annotations.Nullable;

/**
 * Notices that a loop's calls are waiting while its queue does not move, as happens when an executor or a toolkit has
 * dropped the loop's task. It is registered with the poller only while calls wait, so a busy loop pays one volatile read
 * for each {@link #start}.
 */
abstract class StallWatch implements StoppedLoopPoller.Check {
    private final LoopCore loop;
    private volatile StoppedLoopPoller.@Nullable Registration registration;

    // Used only by the poller.
    private long lastPosition = -1;
    private int rounds;

    StallWatch(LoopCore loop) {
        this.loop = loop;
    }

    /** Whether calls are waiting for the executor or toolkit to run the loop. */
    abstract boolean isWaiting();

    /** Called in each polling round without progress, with the number of such rounds in a row, from 1. */
    abstract void stalled(int rounds);

    /** Starts watching. Call it after making {@link #isWaiting} true, so that a concurrent stop sees that. */
    final void start() {
        if (registration == null) {
            synchronized (this) {
                if (registration == null) {
                    registration = StoppedLoopPoller.register(this);
                }
            }
        }
    }

    @Override
    public final void poll() {
        long position = loop.queue.headPosition();
        if (!isWaiting()) {
            stop();
        } else if (position != lastPosition) {
            lastPosition = position;
            rounds = 0;
        } else {
            stalled(++rounds);
        }
    }

    private void stop() {
        lastPosition = -1;
        synchronized (this) {
            StoppedLoopPoller.Registration old = registration;
            registration = null;
            if (old != null) {
                old.cancel();
            }
        }
        if (isWaiting()) {
            start();
        }
    }
}

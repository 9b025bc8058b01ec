package dev.signals.loop.internal;

import dev.signals.internal.Headroom;
import dev.signals.internal.StateContext;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.LoopClock;
import org.jspecify.annotations.Nullable;

/**
 * A loop whose host, a toolkit or a user's own {@code Loop}, runs the calls. The calls stay in this loop's queue, where a
 * move can find them, and each posts a wake-up to the host. So calls keep their place among the host's own events, and
 * the host's nested loops run them too.
 *
 * <p>A wake-up runs every call that was in the queue when it was posted. Normally that is one call. If the host has
 * dropped a wake-up, or a stack overflow prevented it, the next one makes up for it. If no further call comes, a {@link
 * StallWatch} posts a spare wake-up.
 */
public abstract class HostedLoop extends LoopCore {
    /** Spare wake-ups come at doubling intervals up to this many polling rounds, since the host may only be busy. */
    private static final int LONGEST_RETRY_ROUNDS = 128;

    private final StallWatch watch = new StallWatch(this) {
        @Override
        boolean isWaiting() {
            return queue.size() > 0;
        }

        @Override
        void stalled(int rounds) {
            onStall(rounds);
        }
    };

    HostedLoop(LoopClock clock) {
        super(clock);
        CurrentLoop.showHostedLoopsToDetector();
    }

    abstract void postToHost(Runnable wakeUp);

    @Override
    public @Nullable DeliveryException wake(Object task) {
        Headroom.require();
        watch.start();
        try {
            postWakeUp();
            return null;
        } catch (RuntimeException rejection) {
            return takeBack(task) ? rejectedBy(rejection) : null;
        }
    }

    private void postWakeUp() {
        long end = queue.tailPosition();
        postToHost(() -> runCallsBefore(end));
    }

    /** Called by the host, on its thread. */
    void runCallsBefore(long end) {
        for (Object task = queue.pollBefore(end); task != null; task = queue.pollBefore(end)) {
            runQueued(task);
        }
    }

    /** Like {@link #runHere}, outside any effect or batch that the calling thread is in. */
    public final void runQueued(Object task) {
        Runnable outerState = StateContext.leave();
        try {
            runHere(task);
        } finally {
            returnTo(outerState);
        }
    }

    /** Runs a task on the calling thread as this loop. Only the host may call it. */
    public final void runHere(Object task) {
        ThreadState state = ThreadState.get();
        LoopCore outer = state.loop;
        Thread before = runner;
        RunningTask outerTask = running;
        running = null;
        runnerState = state;
        runner = Thread.currentThread();
        state.loop = this;
        try {
            run(task, state);
        } finally {
            state.loop = outer;
            running = outerTask;
            runner = before;
        }
    }

    /** Called in each polling round in which calls wait and none has run. */
    void onStall(int rounds) {
        if ((rounds > 1 && Integer.bitCount(rounds) == 1) || rounds % LONGEST_RETRY_ROUNDS == 0) {
            postSpareWakeUp();
        }
    }

    final void postSpareWakeUp() {
        try {
            postWakeUp();
        } catch (RuntimeException full) {
            // The first wake-up may still be queued, so the calls stay.
        }
    }
}

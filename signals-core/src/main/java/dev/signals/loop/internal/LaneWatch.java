package dev.signals.loop.internal;

import dev.signals.internal.HelperThreads;
import dev.signals.loop.executors.DiscardProbe;
import dev.signals.loop.executors.LaneExecutor;

/** Deals with a lane's turn that does not start, because the executor has discarded it or has stopped. */
final class LaneWatch extends StallWatch {
    /** A worker may have taken the turn from the pool's queue and not yet started it, so that sign must last. */
    private static final int ROUNDS_TO_BE_SURE = 5;

    /** A busy executor is far more common than a lossy one, and should seldom get a probe. */
    private static final int ROUNDS_BEFORE_PROBING = 30;

    private final Lane lane;
    private long waitingSince;
    private int roundsWithoutTasks;

    LaneWatch(Lane lane) {
        super(lane);
        this.lane = lane;
    }

    @Override
    boolean isWaiting() {
        return lane.awaitsTurn();
    }

    @Override
    void stalled(int rounds) {
        LaneExecutor executor = lane.executor;
        if (rounds == 1) {
            waitingSince = System.nanoTime();
            roundsWithoutTasks = 0;
        }
        if (executor.isShutdown()) {
            roundsWithoutTasks = executor.startsNoMoreTasks() ? roundsWithoutTasks + 1 : 0;
            if (executor.isTerminated() || roundsWithoutTasks >= ROUNDS_TO_BE_SURE) {
                lane.abandonCalls();
            }
        } else if (rounds > 1) {
            probe(executor, rounds);
        }
    }

    private void probe(LaneExecutor executor, int rounds) {
        DiscardProbe probe = DiscardProbe.of(executor.executor);
        if (probe.hasRunSince(waitingSince)) {
            waitingSince = System.nanoTime();
            HelperThreads.execute(true, lane.creatorsLoader(), lane::submitSpareTurn);
        } else if (probe.hasShownStopSince(waitingSince) && !executor.hasLifecycle()) {
            waitingSince = System.nanoTime();
            lane.rejectScheduled(lane.stopped());
        } else if (executor.isIdle() || (rounds >= ROUNDS_BEFORE_PROBING && executor.mayProbe())) {
            probe.sendIfDue(executor.executor, lane.creatorsLoader());
        }
    }
}

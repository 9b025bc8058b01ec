package dev.signals.loop.internal;

import dev.signals.internal.HelperThreads;
import dev.signals.internal.Spinner;
import dev.signals.loop.executors.InterruptDetector;
import dev.signals.loop.executors.LaneExecutor;
import org.jspecify.annotations.Nullable;

/**
 * One task of a {@link Lane} on its executor. It runs calls in batches, and after each batch decides whether to go on,
 * to give the thread back, or to stop for good.
 *
 * <p>The interrupt flag is cleared between calls, so that one call's interrupt never reaches the next. The thread belongs
 * to the executor, so an interrupt also ends the turn, and the flag is set again as the turn returns.
 */
final class LaneTurn implements Runnable {
    private static final int BATCH = 64;

    /** Lanes that wake each other in short turns never hand over, so every so many turns lets other tasks go first. */
    private static final int TURNS_BETWEEN_YIELDS = 64;

    private final Lane lane;
    private final LaneExecutor executor;

    /** Whether it is submitted by the previous turn. Running it inline would then recurse without limit. */
    private final boolean isSuccessor;

    /** The thread that is inside {@code execute} with this turn. Only that thread can find itself here. */
    private @Nullable Thread submitter;

    private boolean declined;
    private boolean inline;
    private boolean everInterrupted;
    private boolean lastCallInterrupted;
    private @Nullable InterruptDetector detector;

    LaneTurn(Lane lane, boolean isSuccessor) {
        this.lane = lane;
        this.executor = lane.executor;
        this.isSuccessor = isSuccessor;
    }

    /** Calls {@code execute} on this thread. Returns false if the executor ran a successor inline, which did nothing. */
    boolean submitDirectly() {
        submitter = Thread.currentThread();
        try {
            executor.executor.execute(this);
        } finally {
            submitter = null;
        }
        return !declined;
    }

    @Override
    public void run() {
        boolean withinExecute = submitter == Thread.currentThread();
        if (withinExecute && isSuccessor) {
            declined = true;
            return;
        }
        ThreadState thread = ThreadState.get();
        if (!lane.claim()) {
            return;
        }
        inline = withinExecute;
        boolean released = false;
        try {
            if (HelperThreads.isCurrent()) {
                AlarmRunner.expectSlowAction();
            }
            runUntilReleased(thread);
            released = true;
        } finally {
            if (!released) {
                lane.release();
            }
            if (detector != null) {
                detector.disarm();
            }
            if (everInterrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void runUntilReleased(ThreadState thread) {
        long start = System.nanoTime();
        boolean yieldIsDue = ++lane.turnCount % TURNS_BETWEEN_YIELDS == 0;
        boolean handedOver = false;
        long callCount = 0;
        checkInterrupt();
        while (true) {
            callCount += runBatch(thread);
            if (lane.queue.hasNext() || (callCount > 1 && spinForMore(callCount))) {
                if (!lastCallInterrupted && !executor.shouldYield(start)) {
                    continue;
                }
                if (lane.handOver(lastCallInterrupted)) {
                    handedOver = true;
                    break;
                }
                start = System.nanoTime();
            } else if (lane.releaseIfEmpty()) {
                break;
            }
        }
        if ((handedOver || yieldIsDue) && !inline && lane.host() == null) {
            executor.letOthersGoFirst(handedOver);
        }
    }

    /** During a burst the next call is about to come, and spinning spares its producer the cost of waking the pool. */
    private boolean spinForMore(long callCount) {
        return !inline
                && executor.allowsSpinning()
                && lane.spinner.spinUntil(lane.queue::hasNext, Spinner.pausesAfter(callCount));
    }

    /** Returns how many calls it ran. */
    private int runBatch(ThreadState thread) {
        armDetector();
        LoopCore outer = thread.loop;
        lane.runsInline = inline;
        lane.runnerState = thread;
        lane.runner = Thread.currentThread();
        thread.loop = lane;
        try {
            int count = 0;
            lastCallInterrupted = false;
            while (count < BATCH && !lastCallInterrupted) {
                Object task = lane.queue.poll();
                if (task == null) {
                    break;
                }
                lane.run(task, thread);
                count++;
                checkInterrupt();
            }
            return count;
        } finally {
            thread.loop = outer;
            lane.runner = null;
            lane.runnerState = null;
        }
    }

    private void armDetector() {
        if (inline || !executor.hasLifecycle()) {
            return;
        }
        if (detector == null || detector.hasFired()) {
            detector = new InterruptDetector();
        }
        detector.arm();
    }

    /** Clears the interrupt flag, and abandons the waiting calls if the interrupt came from {@code shutdownNow()}. */
    private void checkInterrupt() {
        boolean interrupted = Thread.interrupted() || (detector != null && detector.hasFired());
        if (interrupted) {
            lastCallInterrupted = true;
            everInterrupted = true;
        }
        if (executor.isShutdown() && executor.isStopping(interrupted, detector)) {
            lane.abandonCalls();
        }
    }
}

package dev.signals.loop.internal;

import dev.signals.internal.HelperThreads;
import dev.signals.internal.Spinner;
import dev.signals.internal.StateContext;
import dev.signals.loop.executors.LaneExecutor;
import dev.signals.loop.executors.ShutdownNowDetector;
import org.jspecify.annotations.Nullable;

/**
 * One task of a {@link Lane} on its executor. It runs calls in batches, and after each batch decides whether to go on,
 * to give the thread back, or to stop for good.
 *
 * <p>The interrupt flag is cleared between calls, so that one call's interrupt never reaches the next. The thread belongs
 * to the executor, so a flag that a call leaves set also ends the turn, and is set again as the turn returns. An
 * interrupt that the call has dealt with stays dealt with.
 */
final class LaneTurn implements Runnable {
    private static final int BATCH = 64;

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
    private @Nullable ShutdownNowDetector detector;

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
        int outerTurns = thread.turns;
        thread.turns += inline || lane.host() != null ? 0 : 1;
        Runnable outerState = null;
        try {
            outerState = StateContext.leave();
            if (HelperThreads.isCurrent()) {
                AlarmRunner.expectSlowAction();
            }
            runUntilReleased(thread);
            released = true;
        } finally {
            thread.turns = outerTurns;
            if (!released) {
                lane.release();
            }
            LoopCore.returnTo(outerState);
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
        lane.hasRun = true;
        long callCount = 0;
        checkInterrupt();
        while (true) {
            callCount += runBatch(thread);
            if (lane.queue.hasNext() || (callCount > 1 && spinForMore(callCount))) {
                if (!lastCallInterrupted && !executor.shouldYield(start)) {
                    continue;
                }
                if (lane.handOver(lastCallInterrupted)) {
                    return;
                }
                start = System.nanoTime();
            } else if (lane.releaseIfEmpty()) {
                return;
            }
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
            lane.running = null;
            lane.runner = null;
            lane.runnerState = null;
        }
    }

    private void armDetector() {
        if (inline || !executor.hasLifecycle()) {
            return;
        }
        if (detector == null || !detector.isOpen()) {
            detector = new ShutdownNowDetector();
        }
        detector.arm();
    }

    /** Clears the interrupt flag, and abandons the waiting calls after a {@code shutdownNow()}. */
    private void checkInterrupt() {
        boolean interrupted = Thread.interrupted();
        boolean detectorIsSpent = detector != null && !detector.isOpen();
        if (executor.isShutdown()) {
            try {
                executor.awaitInterrupts();
            } catch (InterruptedException stopping) {
                interrupted = true;
            }
            interrupted |= Thread.interrupted();
            if (executor.isStopping(interrupted || (detector != null && detector.hasFired()))) {
                lane.abandonCalls();
            }
        }
        if (detectorIsSpent) {
            armDetector();
        }
        if (interrupted) {
            lastCallInterrupted = true;
            everInterrupted = true;
        }
    }
}

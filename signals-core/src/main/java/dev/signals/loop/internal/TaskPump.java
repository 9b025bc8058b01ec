package dev.signals.loop.internal;

import dev.signals.internal.Spinner;
import dev.signals.internal.TaskQueue;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Runs the tasks of a {@link ThreadLoop} on its thread, and sleeps when there are none.
 *
 * <p>No wake-up is lost: the consumer sets {@code parked} and then checks the queue, while a producer fills the queue and
 * then checks {@code parked}.
 */
final class TaskPump {
    private static final AtomicIntegerFieldUpdater<TaskPump> PARKED =
            AtomicIntegerFieldUpdater.newUpdater(TaskPump.class, "parked");

    private final ThreadLoop loop;
    private final TaskQueue queue;
    private final Spinner spinner = new Spinner();

    /** On a thread that the loop started, the interrupt flag is cleared between tasks. On a user's, it ends the run. */
    private final boolean ownsThread;

    private volatile int parked;

    TaskPump(ThreadLoop loop, boolean ownsThread) {
        this.loop = loop;
        this.queue = loop.queue;
        this.ownsThread = ownsThread;
    }

    /** Returns 0 when the run has exited or the loop has closed, and -1 if an interrupt ends it. */
    int runUntilExit(LoopRun run, ThreadState state) {
        BooleanSupplier ready = () -> queue.hasNext() || run.isExiting() || queue.isClosed();
        while (true) {
            int pauses = Spinner.pausesAfter(runBatch(run, state));
            if (queue.headPosition() >= run.exitAt || (queue.isClosed() && !queue.hasNext())) {
                return 0;
            }
            if (isEndedByInterrupt(run)) {
                return -1;
            }
            if (!spinner.spinUntil(ready, pauses)) {
                clearInterrupt();
                parked = 1;
                if (!ready.getAsBoolean()) {
                    LockSupport.park(loop);
                }
                parked = 0;
            }
        }
    }

    /**
     * Runs the tasks that are there, and returns how many came after the last blocking call. This is a method of its own
     * so that no local variable keeps a task alive while the loop is idle.
     */
    private long runBatch(LoopRun run, ThreadState state) {
        long streamed = 0;
        while (!isEndedByInterrupt(run)) {
            Object task = queue.pollBefore(run.exitAt);
            if (task == null) {
                break;
            }
            streamed = task instanceof Task own && own.isAwaited() ? 0 : streamed + 1;
            loop.run(task, state);
            clearInterrupt();
        }
        return streamed;
    }

    /** Runs the tasks that are queued now, and not those that they post. */
    void runPending(ThreadState state) {
        long end = queue.tailPosition();
        for (Object task = queue.pollBefore(end); task != null; task = queue.pollBefore(end)) {
            loop.run(task, state);
        }
    }

    void runRemainingIfClosed(ThreadState state) {
        if (queue.isClosed()) {
            for (Object task = queue.poll(); task != null; task = queue.poll()) {
                clearInterrupt();
                loop.run(task, state);
            }
        }
    }

    /** An interrupt ends a run on a user's thread, unless the run is about to end anyway and still owes calls. */
    private boolean isEndedByInterrupt(LoopRun run) {
        return !ownsThread && Thread.currentThread().isInterrupted() && !run.isExiting() && !queue.isClosed();
    }

    void clearInterrupt() {
        if (ownsThread) {
            Thread.interrupted();
        }
    }

    boolean isParked() {
        return parked != 0;
    }

    /** Wakes the loop's thread if it sleeps. Any thread may call it. */
    void unpark() {
        if (PARKED.compareAndSet(this, 1, 0)) {
            try {
                LockSupport.unpark(loop.thread());
            } catch (StackOverflowError overflow) {
                parked = 1; // The next post tries again.
                throw overflow;
            }
        }
    }
}

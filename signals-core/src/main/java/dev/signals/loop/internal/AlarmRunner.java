package dev.signals.loop.internal;

import dev.signals.internal.HelperThreads;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs the actions of the {@link SystemClock}'s alarms on a helper thread, in the order in which they fell due.
 *
 * <p>An action may end up in user code that blocks or takes long: an executor, an error handler, or a slot on an executor
 * that runs tasks inline. So while actions are waiting, the clock's thread checks on the runner every millisecond. If the
 * runner is stuck, it is left to finish its action, and a new one takes over the rest.
 */
final class AlarmRunner implements Runnable {
    /** How long an action that is blocked, or is running slots, may delay the next. */
    private static final long SLOW_ACTION_NANOS = 1_000_000;

    /** The same for any other action. Its thread may only be waiting for a core, and replacing it could reorder alarms. */
    private static final long ANY_ACTION_NANOS = 100_000_000;

    /** Also the lock for every field. */
    private static final Queue<Runnable> DUE = new ArrayDeque<>();

    private static @Nullable AlarmRunner current;
    private static boolean supervising;

    /** Null until the first action starts. */
    private @Nullable Thread thread;

    private long actionStart;
    private boolean slow;

    private AlarmRunner() {}

    /** Queues an action, which must not throw. */
    static void add(Runnable action) {
        synchronized (DUE) {
            DUE.add(action);
            if (current == null) {
                startRunner();
            } else if (!supervising) {
                superviseSoon();
            }
        }
    }

    /** Tells that the calling thread, if it is running an action, is about to run slots. */
    static void expectSlowAction() {
        synchronized (DUE) {
            if (current != null && current.thread == Thread.currentThread()) {
                current.slow = true;
            }
        }
    }

    private static void startRunner() {
        AlarmRunner runner = new AlarmRunner();
        HelperThreads.execute(true, null, runner);
        current = runner;
    }

    private static void superviseSoon() {
        SystemClock.timer().schedule(AlarmRunner::supervise, SLOW_ACTION_NANOS, TimeUnit.NANOSECONDS);
        supervising = true;
    }

    private static void supervise() {
        synchronized (DUE) {
            supervising = false;
            if (!DUE.isEmpty()) {
                superviseSoon();
                if (current == null || current.isStuck()) {
                    startRunner();
                }
            }
        }
    }

    private boolean isStuck() {
        if (thread == null) {
            return false;
        }
        boolean knownSlow = slow || thread.getState() != Thread.State.RUNNABLE;
        return System.nanoTime() - actionStart > (knownSlow ? SLOW_ACTION_NANOS : ANY_ACTION_NANOS);
    }

    @Override
    public void run() {
        for (Runnable action = next(); action != null; action = next()) {
            action.run();
        }
    }

    private @Nullable Runnable next() {
        synchronized (DUE) {
            if (current != this) {
                return null;
            }
            Runnable action = DUE.poll();
            if (action == null) {
                current = null;
            }
            thread = Thread.currentThread();
            actionStart = System.nanoTime();
            slow = false;
            return action;
        }
    }
}

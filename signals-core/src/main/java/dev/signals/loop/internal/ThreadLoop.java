package dev.signals.loop.internal;

import dev.signals.internal.StateContext;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.waiting.Wait;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A loop that one thread runs: a thread that the loop starts, or a user's thread that calls {@code exec}.
 *
 * <pre>
 * State     Fields                          Meaning                          Next
 * stopped   thread == null                  Calls wait for a thread.         running, by startThread
 * idle      thread != null, driving == 0    A user's thread is elsewhere.    running, by exec or processEvents
 * running   driving &gt; 0                     The thread runs calls or parks.  idle, or stopped if the loop started it
 * closing   queue.isClosed()                Accepted calls still run.        ended, once none is left or can run
 * ended     hasEnded()                      Nothing runs again.              none
 * </pre>
 *
 * <p>A close, or the death of a user's thread, leads to closing from any of the first three. This class keeps track of the
 * thread and its nested runs. The {@link TaskPump} runs the tasks, and the {@link LoopCloser} ends the loop.
 */
public final class ThreadLoop extends LoopCore {
    final ThreadBinding binding = new ThreadBinding();
    final TaskPump pump;

    private final String name;
    private final EventLoop face = Loops.faceFor(this);
    private final RunStack runs = new RunStack();
    private final LoopCloser closer = new LoopCloser(this);

    /** Whether the loop starts its own threads. */
    private final boolean ownsThread;

    /** The thread that runs the loop or is about to; null while a restartable loop is stopped. */
    private volatile @Nullable Thread thread;

    /** The last thread that the loop started and that has finished, for a closer to join. */
    private volatile @Nullable Thread lastThread;

    /** How many nested calls of {@code exec} and {@code processEvents} the thread is in. */
    private volatile int driving;

    private ThreadLoop(String name, LoopClock clock, boolean ownsThread) {
        super(clock);
        this.name = name;
        this.ownsThread = ownsThread;
        this.pump = new TaskPump(this, ownsThread);
    }

    /** A loop with no thread yet, which keeps its calls for {@link #startThread}. */
    public static ThreadLoop restartable(String name, LoopClock clock) {
        return LiveLoops.add(new ThreadLoop(name, clock, true));
    }

    /** Starts a loop that closes when it quits. */
    public static ThreadLoop start(String name, ThreadFactory factory, LoopClock clock) {
        ThreadLoop loop = restartable(name, clock);
        LoopRun run = new LoopRun(false);
        Runnable body = () -> {
            loop.execOutermost(run);
            loop.closer.closeQueue();
        };
        loop.startThread(factory, run, body, () -> {});
        return loop;
    }

    /** Creates a thread that keeps the JVM alive, even if a daemon thread calls this. */
    public static Thread newThread(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(false);
        return thread;
    }

    public static ThreadLoop forCurrentThread() {
        ThreadLoop loop = ThreadBinding.ofCurrentThread();
        if (loop == null) {
            loop = LiveLoops.add(new ThreadLoop(Thread.currentThread().getName(), LoopClock.system(), false));
            loop.thread = Thread.currentThread();
            loop.binding.bind(loop);
        }
        return loop;
    }

    /**
     * Starts a thread that belongs to the loop until {@code body} returns, and that then runs {@code last}. The body must
     * call {@link #execOutermost} with {@code run}.
     */
    public Thread startThread(ThreadFactory factory, LoopRun run, Runnable body, Runnable last) {
        Thread fresh = factory.newThread(() -> {
            binding.bind(this);
            try {
                notifyTimers();
                body.run();
                pump.runRemainingIfClosed(ThreadState.get());
            } finally {
                release();
                last.run();
            }
        });
        if (fresh == null || fresh.getState() != Thread.State.NEW) {
            throw new IllegalStateException(this + " cannot start: its ThreadFactory returned "
                    + (fresh == null ? "null" : "a thread that has been started") + ". It must return a new thread");
        }
        runs.enterOutermost(run);
        driving = 1;
        thread = fresh;
        try {
            // Check after raising driving, so that a concurrent close either is seen here or waits for this thread.
            if (queue.isClosed()) {
                throw new IllegalStateException(this + " was closed before it could start");
            }
            fresh.start();
        } catch (RuntimeException | Error failure) {
            runs.leave(run, 0);
            release();
            throw failure;
        }
        return fresh;
    }

    private void release() {
        binding.clear();
        lastThread = thread;
        runner = null;
        runnerState = null;
        running = null;
        thread = null;
        driving = 0;
        rejectAll(queue.removeIf(task -> task instanceof Task own && own.isAwaited()), notRunning(), true);
        closer.endIfDone();
        notifyTimers();
    }

    public int exec() {
        if (!checkThread("exec")) {
            return 0;
        }
        LoopRun run = runs.enterNext();
        return run == null ? -1 : drive(run);
    }

    int exec(LoopRun run) {
        if (!checkThread("exec")) {
            return 0;
        }
        return runs.enter(run) ? drive(run) : -1;
    }

    /** Runs the run that was given to {@link #startThread}, on that thread. */
    public int execOutermost(LoopRun run) {
        pump.clearInterrupt();
        return drive(run);
    }

    private int drive(LoopRun run) {
        int code = -1;
        Entry entry = new Entry();
        try {
            code = pump.runUntilExit(run, entry.enter());
        } finally {
            code = runs.leave(run, code);
            entry.leave();
        }
        return code;
    }

    public void processEvents() {
        if (!checkThread("processEvents")) {
            return;
        }
        Entry entry = new Entry();
        try {
            pump.runPending(entry.enter());
        } finally {
            entry.leave();
        }
    }

    /** Runs the pending tasks that match, out of turn. For the loop's thread alone. */
    public void runNow(Predicate<Object> filter) {
        for (Object task : queue.removeIf(filter)) {
            run(task, ThreadState.get());
        }
    }

    /** Returns false if the loop has ended. */
    private boolean checkThread(String method) {
        if (isCurrent()) {
            return true;
        }
        if (hasEnded()) {
            return false;
        }
        throw wrongThread(method);
    }

    public void exit(int code) {
        boolean otherThread = !isCurrent();
        // A thread that the loop started has quit for good once its run is over, so a late exit must not hit the next.
        boolean remember = ownsThread ? lastThread == null && thread == null : otherThread || driving > 0;
        runs.exitInnermost(queue.tailPosition(), code, otherThread, remember);
        pump.unpark();
    }

    public void exit(LoopRun run, int code) {
        runs.exit(run, queue.tailPosition(), code);
        pump.unpark();
    }

    @Override
    public @Nullable DeliveryException wake(Object task) {
        if (pump.isParked()) {
            pump.unpark();
        } else if (driving == 0) {
            closeIfThreadDied();
        }
        return null;
    }

    /** Refuses new calls, and returns the wait for the end. */
    public Wait beginClose() {
        return closer.begin(null);
    }

    /** Closes the loop, waits for its end unless the caller is on it, and returns whether it has ended. */
    public boolean close(@Nullable Duration timeout) {
        return closer.close(timeout);
    }

    /** Closes the loop, and returns how many waiting calls that discarded. */
    public int closeNow() {
        return closer.closeNow();
    }

    @Override
    public @Nullable DeliveryException checkRunning() {
        closeIfThreadDied();
        closer.rejectIfThreadExits();
        return thread == null ? notRunning() : null;
    }

    /** A user's thread may end without closing its loop. */
    private void closeIfThreadDied() {
        Thread own = thread;
        if (!ownsThread && own != null && own.getState() == Thread.State.TERMINATED) {
            queue.close();
            thread = null;
            closer.flushHeldCalls();
            closer.endIfDone();
        }
    }

    DeliveryException notRunning() {
        return new DeliveryException(this + " is not running: its thread has ended or not been started");
    }

    @Override
    public boolean hasEnded() {
        return closer.hasEnded();
    }

    @Override
    public boolean isPaused() {
        return thread == null && lastThread != null;
    }

    @Override
    boolean canStopUnnoticed() {
        return !ownsThread;
    }

    /** Whether the thread is inside {@code exec} or {@code processEvents}, or has been started for that. */
    boolean isDriven() {
        return driving > 0;
    }

    @Nullable
    Thread lastThread() {
        return lastThread;
    }

    @Override
    public @Nullable Thread thread() {
        return thread;
    }

    @Override
    public EventLoop face() {
        return face;
    }

    @Override
    public String loopName() {
        return name;
    }

    @Override
    public String toString() {
        return "loop '" + name + "'";
    }

    /** One call of {@code exec} or {@code processEvents}, with what the thread was doing before it. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the loop's thread writes.
    private final class Entry {
        private final ThreadState state = ThreadState.get();
        private final @Nullable LoopCore outerLoop = state.loop;
        private final @Nullable RunningTask outerTask = running;
        private @Nullable Runnable outerState;

        Entry() {
            driving++;
        }

        ThreadState enter() {
            state.loop = ThreadLoop.this;
            running = null;
            outerState = StateContext.leave();
            return state;
        }

        void leave() {
            if (driving == 1 && !ownsThread) {
                // Somebody may be waiting in close(), and this thread may never run the loop again.
                pump.runRemainingIfClosed(state);
            }
            state.loop = outerLoop;
            running = outerTask;
            driving--;
            returnTo(outerState);
            closer.endIfDone();
        }
    }
}

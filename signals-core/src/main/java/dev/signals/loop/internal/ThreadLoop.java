package dev.signals.loop.internal;

import dev.signals.internal.Failures;
import dev.signals.internal.Spinner;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.waiting.JvmExit;
import dev.signals.loop.waiting.Latch;
import dev.signals.loop.waiting.Wait;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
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
 * ended     over                            Nothing runs again.              none
 * </pre>
 *
 * <p>A close, or the death of a user's thread, leads to closing from any of the first three.
 *
 * <p>No wake-up is lost: the consumer sets {@code parked} and then checks the queue, while a producer fills the queue and
 * then checks {@code parked}. The end works the same way: a closer closes the queue and then checks {@code driving}, while
 * the thread lowers {@code driving} and then checks the queue.
 */
public final class ThreadLoop extends LoopCore {
    private static final ThreadLocal<AtomicReference<@Nullable ThreadLoop>> OWN = new ThreadLocal<>();
    private static final AtomicIntegerFieldUpdater<ThreadLoop> PARKED =
            AtomicIntegerFieldUpdater.newUpdater(ThreadLoop.class, "parked");

    private final String name;
    private final EventLoop face = Loops.faceFor(this);

    /** The thread-local's reference to this loop. It is indirect so that a closer on another thread can clear it. */
    private final AtomicReference<@Nullable ThreadLoop> binding = new AtomicReference<>();

    private final RunStack runs = new RunStack();
    private final Spinner spinner = new Spinner();
    private final Latch ended = new Latch(this, "the end");

    /** Whether the loop starts its own threads. It then clears the interrupt flag between tasks. */
    private final boolean ownsThread;

    /** The thread that runs the loop or is about to; null while a restartable loop is stopped. */
    private volatile @Nullable Thread thread;

    /** The last thread that the loop started and that has finished, for a closer to join. */
    private volatile @Nullable Thread lastThread;

    private volatile int parked;

    /** How many nested calls of {@code exec} and {@code processEvents} the thread is in. */
    private volatile int driving;

    /** Set before the thread stops being current, so that it never finds its own loop neither current nor ended. */
    private volatile boolean over;

    private ThreadLoop(String name, LoopClock clock, boolean ownsThread) {
        super(clock);
        this.name = name;
        this.ownsThread = ownsThread;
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
            loop.closeQueue();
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
        ThreadLoop loop = ofCurrentThread();
        if (loop == null) {
            loop = LiveLoops.add(new ThreadLoop(Thread.currentThread().getName(), LoopClock.system(), false));
            loop.thread = Thread.currentThread();
            loop.bind();
        }
        return loop;
    }

    static @Nullable ThreadLoop ofCurrentThread() {
        AtomicReference<@Nullable ThreadLoop> own = OWN.get();
        return own == null ? null : own.get();
    }

    private void bind() {
        runnerState = ThreadState.get();
        runner = Thread.currentThread();
        binding.set(this);
        OWN.set(binding);
    }

    /**
     * Starts a thread that belongs to the loop until {@code body} returns, and that then runs {@code last}. The body must
     * call {@link #execOutermost} with {@code run}.
     */
    public Thread startThread(ThreadFactory factory, LoopRun run, Runnable body, Runnable last) {
        Thread fresh = factory.newThread(() -> {
            bind();
            try {
                body.run();
                runRemainingIfClosed(ThreadState.get());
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
        binding.set(null);
        lastThread = thread;
        runner = null;
        runnerState = null;
        thread = null;
        driving = 0;
        rejectAll(queue.removeIf(task -> task instanceof Task own && own.isAwaited()), notRunning(), true);
        endIfDone();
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
        clearInterrupt();
        return drive(run);
    }

    private int drive(LoopRun run) {
        int code = -1;
        ThreadState state = ThreadState.get();
        LoopCore outer = enter(state);
        try {
            code = runUntilExit(run, state);
        } finally {
            code = runs.leave(run, code);
            leave(state, outer);
        }
        return code;
    }

    private int runUntilExit(LoopRun run, ThreadState state) {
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
                    LockSupport.park(this);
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
            run(task, state);
            clearInterrupt();
        }
        return streamed;
    }

    /** An interrupt ends a run on a user's thread, unless the run is about to end anyway and still owes calls. */
    private boolean isEndedByInterrupt(LoopRun run) {
        return !ownsThread && Thread.currentThread().isInterrupted() && !run.isExiting() && !queue.isClosed();
    }

    private void clearInterrupt() {
        if (ownsThread) {
            Thread.interrupted();
        }
    }

    public void processEvents() {
        if (!checkThread("processEvents")) {
            return;
        }
        ThreadState state = ThreadState.get();
        LoopCore outer = enter(state);
        try {
            long end = queue.tailPosition();
            for (Object task = queue.pollBefore(end); task != null; task = queue.pollBefore(end)) {
                run(task, state);
            }
        } finally {
            leave(state, outer);
        }
    }

    /** Runs the pending tasks that match, out of turn. For the loop's thread alone. */
    public void runNow(Predicate<Object> filter) {
        for (Object task : queue.removeIf(filter)) {
            run(task, ThreadState.get());
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the loop's thread writes.
    private @Nullable LoopCore enter(ThreadState state) {
        driving++;
        LoopCore outer = state.loop;
        state.loop = this;
        return outer;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the loop's thread writes.
    private void leave(ThreadState state, @Nullable LoopCore outer) {
        if (driving == 1 && !ownsThread) {
            // Somebody may be waiting in close(), and this thread may never run the loop again.
            runRemainingIfClosed(state);
        }
        state.loop = outer;
        driving--;
        endIfDone();
    }

    private void runRemainingIfClosed(ThreadState state) {
        if (queue.isClosed()) {
            for (Object task = queue.poll(); task != null; task = queue.poll()) {
                clearInterrupt();
                run(task, state);
            }
        }
    }

    /** Returns false if the loop has ended. */
    private boolean checkThread(String method) {
        if (isCurrent()) {
            return true;
        }
        if (over) {
            return false;
        }
        throw wrongThread(method);
    }

    public void exit(int code) {
        boolean otherThread = !isCurrent();
        // A thread that the loop started has quit for good once its run is over, so a late exit must not hit the next.
        boolean remember = ownsThread ? lastThread == null && thread == null : otherThread || driving > 0;
        runs.exitInnermost(queue.tailPosition(), code, otherThread, remember);
        unpark();
    }

    public void exit(LoopRun run, int code) {
        runs.exit(run, queue.tailPosition(), code);
        unpark();
    }

    @Override
    public @Nullable DeliveryException wake(Object task) {
        if (parked != 0) {
            unpark();
        } else if (driving == 0) {
            closeIfThreadDied();
        }
        return null;
    }

    private void unpark() {
        if (PARKED.compareAndSet(this, 1, 0)) {
            try {
                LockSupport.unpark(thread);
            } catch (StackOverflowError overflow) {
                parked = 1; // The next post tries again.
                throw overflow;
            }
        }
    }

    /** The calls are accepted if the queue is still open, and else reported. */
    private void flushHeldCalls() {
        for (HeldCalls.Holder holder : heldCalls().close()) {
            Throwable failure = Failures.attempt(null, holder::flush);
            if (failure != null) {
                report(failure, face);
            }
        }
    }

    private void closeQueue() {
        flushHeldCalls();
        queue.close();
    }

    /** Refuses new calls, and returns the wait for the end. */
    public Wait beginClose() {
        return beginClose(null);
    }

    private Wait beginClose(@Nullable Duration timeout) {
        closeQueue();
        unpark();
        if (isCurrent() && driving == 0) {
            processEvents();
        }
        endIfDone();
        return ended.newWait(timeout, false);
    }

    /** Closes the loop, waits for its end unless the caller is on it, and returns whether it has ended. */
    public boolean close(@Nullable Duration timeout) {
        Wait end = beginClose(timeout);
        if (isCurrent()) {
            end.abort(new CancellationException());
            return false;
        }
        end.await();
        if (!(end.failure() instanceof DeliveryException)) { // That is the timeout.
            Failures.rethrow(end.failure());
        }
        boolean finished = over;
        if (finished) {
            Latch.joinFinishing(lastThread);
        }
        return finished;
    }

    public int closeNow() {
        queue.close();
        List<Object> discarded = queue.removeIf(task -> true);
        rejectAll(
                discarded,
                new DeliveryException(this + " was closed with closeNow(), which discarded the call"),
                false);
        flushHeldCalls();
        unpark();
        endIfDone();
        return discarded.size();
    }

    private void endIfDone() {
        if (!queue.isClosed() || driving > 0) {
            return;
        }
        if (thread == null) {
            rejectAll(queue.removeIf(task -> true), notRunning(), true);
        }
        if (queue.size() == 0 && driving == 0) {
            binding.set(null);
            over = true;
            runner = null;
            ended.open();
        }
    }

    @Override
    public @Nullable DeliveryException checkRunning() {
        closeIfThreadDied();
        Thread exiting = queue.isClosed() ? JvmExit.findExitingThread(thread) : null;
        if (exiting != null) {
            rejectAll(queue.removeIf(task -> true), JvmExit.neverRuns(this, exiting), true);
        }
        return thread == null ? notRunning() : null;
    }

    /** A user's thread may end without closing its loop. */
    private void closeIfThreadDied() {
        Thread own = thread;
        if (!ownsThread && own != null && own.getState() == Thread.State.TERMINATED) {
            queue.close();
            thread = null;
            flushHeldCalls();
            endIfDone();
        }
    }

    private DeliveryException notRunning() {
        return new DeliveryException(this + " is not running: its thread has ended or not been started");
    }

    @Override
    public boolean hasEnded() {
        return over;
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
}

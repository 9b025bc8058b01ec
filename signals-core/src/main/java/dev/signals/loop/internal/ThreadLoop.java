package dev.signals.loop.internal;

import dev.signals.internal.Failures;
import dev.signals.internal.Spinner;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.waiting.Latch;
import dev.signals.loop.waiting.Wait;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The loop of one thread at a time.
 *
 * <p>No wake-up is lost: the consumer sets {@code parked} and then looks at the queue, while a producer fills a slot
 * and then looks at {@code parked}. The end works the same way: a closer closes the queue and then looks at
 * {@code driving}, while the thread lowers {@code driving} and then looks at the queue.
 */
public final class ThreadLoop extends LoopCore {
    private static final ThreadLocal<AtomicReference<@Nullable ThreadLoop>> OWN = new ThreadLocal<>();
    private static final AtomicIntegerFieldUpdater<ThreadLoop> PARKED =
            AtomicIntegerFieldUpdater.newUpdater(ThreadLoop.class, "parked");

    private final String name;
    private final EventLoop face = Loops.faceFor(this);

    /** The thread's hold on this loop, which another thread can undo when it closes the loop. */
    private final AtomicReference<@Nullable ThreadLoop> binding = new AtomicReference<>();

    private final Levels levels = new Levels();
    private final Spinner spinner = new Spinner();
    private final Latch ended = new Latch(this, "the end");

    /** Whether the library made the thread, which then leaves no interrupt from one task to the next. */
    private final boolean ownsThread;

    /** The thread that runs the loop or is about to; null while a restartable loop is stopped. */
    private volatile @Nullable Thread thread;

    /** The last thread that the library made for the loop, for a closer to see off. */
    private volatile @Nullable Thread lastThread;

    private volatile int parked;

    /** How many calls that empty the queue the thread is inside. */
    private volatile int driving;

    /** Set before the thread stops being current, so that it never finds its own loop neither current nor ended. */
    private volatile boolean over;

    private ThreadLoop(String name, LoopClock clock, boolean ownsThread) {
        super(clock);
        this.name = name;
        this.ownsThread = ownsThread;
    }

    /** A loop with no thread yet, which keeps its calls for {@link #runOn}. */
    public static ThreadLoop restartable(String name, LoopClock clock) {
        return new ThreadLoop(name, clock, true);
    }

    public static ThreadLoop start(String name, LoopClock clock) {
        ThreadLoop loop = restartable(name, clock);
        loop.runOn(
                body -> new Thread(body, name),
                () -> {
                    loop.exec();
                    loop.queue.close();
                },
                () -> {});
        return loop;
    }

    public static ThreadLoop forCurrentThread() {
        ThreadLoop loop = ofCurrentThread();
        if (loop == null) {
            loop = new ThreadLoop(Thread.currentThread().getName(), LoopClock.system(), false);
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

    /** Makes a new thread the loop's until {@code body} returns, and then runs {@code last} there. */
    public Thread runOn(Function<Runnable, Thread> factory, Runnable body, Runnable last) {
        Thread fresh = factory.apply(() -> {
            bind();
            try {
                body.run();
                if (queue.isClosed()) {
                    processEvents();
                }
            } finally {
                release();
                last.run();
            }
        });
        fresh.setDaemon(false); // Or it would take after a pool thread that starts it.
        driving = 1;
        thread = fresh;
        try {
            // After raising driving, so that a racing close either is seen here or waits for this thread.
            if (queue.isClosed()) {
                throw new IllegalStateException(this + " was closed before it could start");
            }
            fresh.start();
        } catch (RuntimeException | Error failure) {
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
        Level level = levels.enterNext();
        return level == null ? -1 : drive(level);
    }

    public int exec(Level level) {
        if (!checkThread("exec")) {
            return 0;
        }
        return levels.enter(level) ? drive(level) : -1;
    }

    private int drive(Level level) {
        int code = -1;
        ThreadState state = ThreadState.get();
        LoopCore outer = enter(state);
        try {
            code = runUntilExit(level, state);
        } finally {
            code = levels.leave(code);
            leave(state, outer);
        }
        return code;
    }

    private int runUntilExit(Level level, ThreadState state) {
        BooleanSupplier ready = () -> queue.hasNext() || level.isExiting() || queue.isClosed();
        while (true) {
            int pauses = Spinner.pausesAfter(runBatch(level, state));
            if (queue.headPosition() >= level.exitAt || (queue.isClosed() && !queue.hasNext())) {
                return 0;
            }
            if (!spinner.spinUntil(ready, pauses)) {
                if (Thread.currentThread().isInterrupted() && !clearInterrupt()) {
                    return -1;
                }
                parked = 1;
                if (!ready.getAsBoolean()) {
                    LockSupport.park(this);
                }
                parked = 0;
            }
        }
    }

    /** Runs what is there, and counts the tasks since one was awaited. Its own frame, so that idling holds no task. */
    private long runBatch(Level level, ThreadState state) {
        long streamed = 0;
        for (Object task = queue.pollBefore(level.exitAt); task != null; task = queue.pollBefore(level.exitAt)) {
            streamed = task instanceof Task own && own.isAwaited() ? 0 : streamed + 1;
            run(task, state);
            clearInterrupt();
        }
        return streamed;
    }

    private boolean clearInterrupt() {
        return ownsThread && Thread.interrupted();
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
        if (driving == 1 && queue.isClosed()) {
            // Somebody may be waiting in close(), and this thread may never drive the loop again.
            for (Object task = queue.poll(); task != null; task = queue.poll()) {
                run(task, state);
            }
        }
        state.loop = outer;
        driving--;
        endIfDone();
    }

    /** Returns false if the loop has ended. */
    private boolean checkThread(String method) {
        if (isCurrent()) {
            return true;
        }
        if (over) {
            return false;
        }
        throw new IllegalStateException(method + "() of " + this + " was called on thread '"
                + Thread.currentThread().getName() + "'. Only the loop's own thread may run its calls");
    }

    public void exit(int code) {
        levels.exitInnermost(queue.tailPosition(), code, !isCurrent());
        unpark();
    }

    public void exit(Level level, int code) {
        levels.exit(level, queue.tailPosition(), code);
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

    /** Refuses new calls, and returns the wait for the end. */
    public Wait beginClose() {
        queue.close();
        unpark();
        if (isCurrent() && driving == 0) {
            processEvents();
        }
        endIfDone();
        return ended.newWait(null, false);
    }

    public void close() {
        Wait end = beginClose();
        if (isCurrent()) {
            end.abort(new CancellationException());
            return;
        }
        end.await();
        Failures.rethrow(end.failure());
        Latch.joinFinishing(lastThread);
    }

    public int closeNow() {
        queue.close();
        List<Object> discarded = queue.removeIf(task -> true);
        rejectAll(
                discarded,
                new DeliveryException(this + " was closed with closeNow(), which discarded the call"),
                false);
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
        return thread == null ? notRunning() : null;
    }

    /** A caller's thread may end without closing its loop. */
    private void closeIfThreadDied() {
        Thread own = thread;
        if (!ownsThread && own != null && own.getState() == Thread.State.TERMINATED) {
            queue.close();
            thread = null;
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
    public String toString() {
        return "loop '" + name + "'";
    }
}

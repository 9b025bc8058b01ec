package dev.signals;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.LoopRun;
import dev.signals.loop.internal.Task;
import dev.signals.loop.internal.ThreadLoop;
import dev.signals.loop.waiting.Latch;
import dev.signals.loop.waiting.Wait;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A thread that runs a loop, signals when it starts and finishes, and can be started again after it has finished. Put
 * workers on its {@link #eventLoop}; this object itself lives where it was made. Any thread may call its methods.
 *
 * <pre>{@code
 * LoopThread thread = new LoopThread("indexer");
 * Indexer indexer = new Indexer(thread.eventLoop());
 * thread.started().connect(indexer, indexer::scan);
 * indexer.done().connect(thread::quit);
 * thread.start();
 * }</pre>
 *
 * <p>While it is not running, queued calls wait for the next start, and blocking calls fail with {@link DeliveryException}.
 */
public final class LoopThread extends SignalObject {
    private final MutableSignal0 started = new MutableSignal0(this, "started");
    private final MutableSignal0 finished = new MutableSignal0(this, "finished");
    private final ThreadLoop core;
    private final ThreadFactory factory;
    private final AtomicReference<@Nullable Run> run = new AtomicReference<>();

    /** Creates a thread of that name, not yet started. */
    public LoopThread(String name) {
        this(name, LoopClock.system());
    }

    /** Like {@link #LoopThread(String)}, with time from {@code clock}. */
    public LoopThread(String name, LoopClock clock) {
        setObjectName(name);
        this.core = ThreadLoop.restartable(name, Checks.notNull(clock, "clock"));
        this.factory = body -> ThreadLoop.newThread(objectName(), body);
    }

    /**
     * Like {@link #LoopThread(String, LoopClock)}, but each start takes a new thread from {@code factory} and uses it as
     * the factory made it. For real time, pass {@link LoopClock#system()}.
     */
    public LoopThread(String name, ThreadFactory factory, LoopClock clock) {
        setObjectName(name);
        this.core = ThreadLoop.restartable(name, Checks.notNull(clock, "clock"));
        this.factory = Checks.notNull(factory, "factory");
    }

    /** The loop that this thread runs, the same at every start. */
    public EventLoop eventLoop() {
        return core.face();
    }

    /** Emitted on the new thread, before any of its queued calls. */
    public Signal0 started() {
        return started;
    }

    /** Emitted on the thread after its last queued call. Objects then waiting on {@code closeLater} still close there. */
    public Signal0 finished() {
        return finished;
    }

    /**
     * Starts the thread, without waiting for it. If it is running this does nothing; if it has been told to quit, this
     * waits for it to finish and starts it anew.
     *
     * @throws IllegalStateException if this object or its loop is closed
     */
    public void start() {
        while (true) {
            Run last = run.get();
            if (last != null && last.running && !last.outermost.isExiting()) {
                return;
            }
            if (last != null) {
                await(last, null);
            }
            if (isClosed() || core.isClosed()) {
                throw new IllegalStateException(
                        this + " is closed and cannot start again. Use quit() to stop a thread for a while");
            }
            Run fresh = new Run();
            if (run.compareAndSet(last, fresh)) {
                fresh.launch();
                return;
            }
        }
    }

    /** Does {@code exit(0)}. */
    public void quit() {
        exit(0);
    }

    /**
     * Makes the thread finish once the calls posted so far have run, ending its nested loops with {@code code}. It does not
     * wait, and does nothing if the thread is not running.
     */
    public void exit(int code) {
        Run last = run.get();
        if (last != null && last.running) {
            core.exit(last.outermost, code);
        }
    }

    /** Whether the thread has been started, and has not yet come to emit {@link #finished}. */
    public boolean isRunning() {
        Run last = run.get();
        return last != null && last.running;
    }

    /**
     * Waits for the thread to finish. A blocking call from the thread to the caller fails, so that the join can end.
     *
     * @return the exit code; 0 if it never started
     * @throws DeadlockException on the thread itself
     * @throws DeliveryException if the caller is interrupted, whose flag is kept
     */
    public int join() {
        Run last = run.get();
        return last == null ? 0 : await(last, null);
    }

    /** Like {@link #join()}, but throws {@link DeliveryException} after {@code timeout}. */
    public int join(Duration timeout) {
        Checks.notNegative(timeout, "timeout");
        Run last = run.get();
        return last == null ? 0 : await(last, timeout);
    }

    private static int await(Run run, @Nullable Duration timeout) {
        Wait end = run.done.newWait(timeout, true);
        end.await();
        Failures.rethrow(end.failure());
        if (run.done.isOpen()) { // It is not if the thread is inside System.exit.
            Latch.joinFinishing(run.thread);
        }
        return run.code;
    }

    /** Closes the loop as {@link EventLoop#close} does, waiting for the thread to finish, and then closes this object. */
    @Override
    public void close() {
        try {
            core.close(null);
        } finally {
            super.close();
        }
    }

    /**
     * Closes the loop as {@link EventLoop#closeWithin} does, and then closes this object, even if the time ran out.
     *
     * @return whether the thread has finished
     */
    public boolean closeWithin(Duration timeout) {
        Checks.notNegative(timeout, "timeout");
        try {
            return core.close(timeout);
        } finally {
            super.close();
        }
    }

    /** The wait for the present run to end, for an adapter. */
    @Nullable
    Wait finishing() {
        Run last = run.get();
        return last == null ? null : last.done.newWait(null, true);
    }

    /** One start of the thread. */
    private final class Run {
        final LoopRun outermost = new LoopRun(false);
        final Latch done = new Latch(core, "the thread to finish");
        volatile boolean running = true;
        volatile int code;
        volatile @Nullable Thread thread;

        void launch() {
            try {
                thread = core.startThread(factory, outermost, this::body, done::open);
            } catch (RuntimeException | Error failure) {
                running = false;
                done.open();
                throw failure;
            }
        }

        private void body() {
            emit(started);
            code = core.execOutermost(outermost);
            running = false;
            emit(finished);
            core.runNow(task -> task instanceof Task own && own.isDeferredClose());
        }

        private void emit(MutableSignal0 signal) {
            Throwable failure = Failures.attempt(null, signal::emit);
            if (failure != null) {
                core.report(failure, signal);
            }
        }
    }
}

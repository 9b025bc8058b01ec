package dev.signals.loop;

import dev.signals.internal.Checks;
import dev.signals.loop.internal.Loops;
import dev.signals.loop.internal.ThreadLoop;

/**
 * A loop that is one thread: a new one ({@link #start}), or the caller's own ({@link #forCurrentThread}). Any thread
 * may post to it, end it or close it.
 */
public final class EventLoop implements Loop, AutoCloseable {
    static {
        Loops.knowEventLoops(EventLoop::new, loop -> loop.core);
    }

    private final ThreadLoop core;

    private EventLoop(ThreadLoop core) {
        this.core = core;
    }

    /** Starts a loop on a new thread of that name. The thread keeps the JVM alive until the loop closes or quits. */
    public static EventLoop start(String name) {
        return start(name, LoopClock.system());
    }

    /** Like {@link #start(String)}, with time from {@code clock}. */
    public static EventLoop start(String name, LoopClock clock) {
        return ThreadLoop.start(Checks.notNull(name, "name"), Checks.notNull(clock, "clock"))
                .face();
    }

    /**
     * This thread's loop, made now if it has no open one. It is current on this thread until it closes, and its calls
     * run when the thread calls {@link #exec} or {@link #processEvents}.
     */
    public static EventLoop forCurrentThread() {
        return ThreadLoop.forCurrentThread().face();
    }

    /**
     * Runs calls until {@link #quit}, {@link #exit} or {@link #close}. It may run again afterwards, and may nest inside
     * a task.
     *
     * @return the exit code; 0 if the loop closed; -1 if an enclosing {@code exec} is exiting, or if the caller's own
     *     thread is interrupted, whose flag is kept
     * @throws IllegalStateException on another thread than the loop's
     */
    public int exec() {
        return core.exec();
    }

    /** Does {@code exit(0)}. */
    public void quit() {
        exit(0);
    }

    /**
     * Makes the innermost {@link #exec} return {@code code} once the calls posted so far have run, and ends the local
     * loops inside it. It does not wait. Later calls stay for the next {@code exec}; a loop from {@link #start} runs
     * them and closes. With no {@code exec} running, an exit from another thread holds for the next one, and one from
     * the loop's own thread does nothing.
     */
    public void exit(int code) {
        core.exit(code);
    }

    /**
     * Runs the calls that are pending now, and returns. It may nest inside a task.
     *
     * @throws IllegalStateException on another thread than the loop's
     */
    public void processEvents() {
        core.processEvents();
    }

    /**
     * Refuses new calls, runs those accepted, and waits for the loop to end; an interrupt does not stop the wait. From
     * inside one of the loop's tasks it returns at once, and the rest run after that task. Closing again does nothing
     * more. A blocking call from this loop to the closer fails with {@link DeadlockException}, so the close completes.
     */
    @Override
    public void close() {
        core.close();
    }

    /**
     * Refuses new calls and discards those pending, without waiting for a running one. Emitters that wait for a
     * discarded call get {@link DeliveryException}.
     *
     * @return how many calls were discarded
     */
    public int closeNow() {
        return core.closeNow();
    }

    /** Whether the loop refuses new calls. */
    public boolean isClosed() {
        return core.isClosed();
    }

    @Override
    public void execute(Runnable task) {
        core.execute(task);
    }

    @Override
    public boolean isCurrent() {
        return core.isCurrent();
    }

    @Override
    public LoopClock clock() {
        return core.clock();
    }

    @Override
    public String toString() {
        return core.toString();
    }
}

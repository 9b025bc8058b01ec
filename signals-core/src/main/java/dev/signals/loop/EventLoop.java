package dev.signals.loop;

import dev.signals.internal.Checks;
import dev.signals.loop.internal.Loops;
import dev.signals.loop.internal.ThreadLoop;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;

/**
 * A loop that runs all its tasks on one thread, which sleeps while there are none. The thread is either a new one ({@link
 * #start}) or the caller's own ({@link #forCurrentThread}). Any thread may post to the loop, make it quit, or close it.
 *
 * <pre>{@code
 * try (EventLoop disk = EventLoop.start("disk")) {
 *     SignalObject store = new SignalObject(disk);
 *     edited.connect(store, text -> save(text)); // Runs on the thread "disk", whichever thread emits.
 *     edited.emit("draft");
 * } // Waits until the draft has been saved.
 * }</pre>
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
        return startOn(name, body -> ThreadLoop.newThread(name, body), clock);
    }

    /**
     * Starts a loop on a thread from {@code factory}, such as a daemon thread, a virtual thread or one with a priority.
     * The thread is used as the factory made it; {@code name} names the loop in messages. This does not wait for it.
     *
     * @throws IllegalStateException if the factory returns no new thread
     */
    public static EventLoop startOn(String name, ThreadFactory factory) {
        return startOn(name, factory, LoopClock.system());
    }

    /** Like {@link #startOn(String, ThreadFactory)}, with time from {@code clock}. */
    public static EventLoop startOn(String name, ThreadFactory factory, LoopClock clock) {
        return ThreadLoop.start(
                        Checks.notNull(name, "name"),
                        Checks.notNull(factory, "factory"),
                        Checks.notNull(clock, "clock"))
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
     * them and closes. If no {@code exec} is running, the exit is remembered for the next one, unless the loop's own
     * thread calls this outside any task.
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
     *
     * <p>A value that a debounced or throttled connection is holding back is delivered early. If a task has called {@code
     * System.exit}, a shutdown hook may still close the loop: the remaining calls then go to the error handler.
     */
    @Override
    public void close() {
        core.close(null);
    }

    /**
     * Closes the loop as {@link #close} does, but waits at most {@code timeout} for it to end. After a timeout the loop
     * still runs the calls that it has accepted; {@link #closeNow} discards them. Any thread may call this, also again.
     * On the loop's own thread it does just what {@code close} does, whatever the timeout.
     *
     * @return whether the loop has ended
     */
    public boolean closeWithin(Duration timeout) {
        return core.close(Checks.notNegative(timeout, "timeout"));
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

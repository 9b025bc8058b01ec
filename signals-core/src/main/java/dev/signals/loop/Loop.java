package dev.signals.loop;

import dev.signals.internal.Checks;
import dev.signals.loop.internal.CurrentLoop;
import dev.signals.loop.internal.Lane;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.Loops;
import dev.signals.loop.internal.ToolkitLoop;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An executor that runs tasks one at a time, in the order they were posted, and can tell whether the caller is on it.
 * Objects that live on one loop need no locks among themselves. Every method may be called from any thread.
 *
 * <pre>{@code
 * SignalObject account = new SignalObject(Loop.serial(pool));
 * deposited.connect(account, amount -> balance += amount); // Never runs twice at once.
 * }</pre>
 *
 * <p>Prefer {@link EventLoop}, {@link #serial} and {@link #of} to implementing this. An implementation needs only
 * {@link #execute}, which must not run the task inline, and {@link #isCurrent}.
 */
public interface Loop extends Executor {
    /** The loop that the caller is on, the innermost if loops are stacked, or null. */
    static @Nullable Loop current() {
        LoopCore current = CurrentLoop.find();
        return current == null ? null : current.face();
    }

    /**
     * Creates a lane: a loop that borrows one thread at a time from any executor, and gives it back when it is idle or
     * has run for a while. It needs no closing, and refuses tasks while its executor does. Over an executor that runs
     * tasks inline it does so too, still in order and without recursion.
     *
     * <p>The executor may block in {@code execute}, or discard tasks. After an {@code ExecutorService}'s {@code
     * shutdown()} the accepted tasks still run. After its {@code shutdownNow()} they go to the error handler. Pass the
     * service itself and not {@code pool::execute}, which hides its shutdown.
     */
    static Loop serial(Executor executor) {
        return serial(executor, Lane.clockOf(Checks.notNull(executor, "executor")));
    }

    /** Like {@link #serial(Executor)}, with a name for messages and diagnostics. */
    static Loop serial(String name, Executor executor) {
        return Lane.over(
                Checks.notNull(name, "name"), Checks.notNull(executor, "executor"), false, Lane.clockOf(executor));
    }

    /** Like {@link #serial(Executor)}, with time from {@code clock}. */
    static Loop serial(Executor executor, LoopClock clock) {
        return Lane.over(null, Checks.notNull(executor, "executor"), false, Checks.notNull(clock, "clock"));
    }

    /**
     * The loop of a toolkit's thread, such as {@code Loop.of("JavaFX", Platform::runLater,
     * Platform::isFxApplicationThread)}. Make one and keep it: while it is reachable, it is {@link #current} on that
     * thread. Its tasks keep their order among the toolkit's own, and run inside the toolkit's nested loops too.
     *
     * <p>If the toolkit drops a post, the loop catches up. About a second after the toolkit's thread has ended for good,
     * calls go to the error handler and waits fail. For that the loop must have run on the thread at least once.
     *
     * @param post runs a task on the thread later, in order, never inline; it throws to refuse one
     * @param isLoopThread tells whether the caller is that thread
     */
    static Loop of(String name, Executor post, BooleanSupplier isLoopThread) {
        return ToolkitLoop.create(
                Checks.notNull(name, "name"),
                Checks.notNull(post, "post"),
                Checks.notNull(isLoopThread, "isLoopThread"),
                LoopClock.system(),
                true);
    }

    /**
     * Like {@link #of(String, Executor, BooleanSupplier)}, for a toolkit that has one known thread, such as {@code
     * Loop.of("camera", handler::post, handlerThread)} on Android. As soon as that thread has ended, calls go to the error
     * handler and waits fail. This method does not wait.
     */
    static Loop of(String name, Executor post, Thread thread) {
        return ToolkitLoop.create(
                Checks.notNull(name, "name"), Checks.notNull(post, "post"), Checks.notNull(thread, "thread"));
    }

    /**
     * Posts a task and returns without waiting. What the task throws goes to the error handler.
     *
     * @throws RejectedExecutionException if the loop is closed or full
     */
    @Override
    void execute(Runnable task);

    /** Whether the caller is on this loop. */
    boolean isCurrent();

    /** Where this loop's time comes from. */
    default LoopClock clock() {
        return LoopClock.system();
    }

    /** How many calls wait to run. A cancelled call counts until the loop reaches it. */
    default int pendingCount() {
        return Loops.core(this).pendingCount();
    }

    /**
     * Sets how many calls may wait; past that, an emit throws {@link DeliveryException}. The default is ten million,
     * or the system property {@code dev.signals.maxPending}.
     */
    default void setMaxPending(int limit) {
        Loops.core(this).setMaxPending(limit);
    }

    /** Sets who is told of failures. With null, the default, they go to the thread's uncaught-exception handler. */
    default void setErrorHandler(@Nullable ErrorHandler handler) {
        Loops.core(this).setErrorHandler(handler);
    }
}

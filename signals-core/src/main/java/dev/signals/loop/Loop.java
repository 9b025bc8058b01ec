package dev.signals.loop;

import dev.signals.internal.Checks;
import dev.signals.loop.internal.Lane;
import dev.signals.loop.internal.Loops;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A place where tasks run one at a time, in the order they were posted. Every method may be called from any thread.
 *
 * <p>Prefer {@link EventLoop}, {@link #serial} and {@link #of} to implementing this. An implementation needs only
 * {@link #execute}, which must not run the task inline, and {@link #isCurrent}.
 */
public interface Loop extends Executor {
    /** The loop that the caller is on, the innermost if loops are stacked, or null. */
    static @Nullable Loop current() {
        return Loops.current();
    }

    /**
     * A new lane over any executor. It borrows one thread at a time and gives it back after a batch of tasks. It needs
     * no closing, and refuses tasks while its executor does. Over an executor that runs tasks inline it does so too,
     * still in order and without recursion.
     */
    static Loop serial(Executor executor) {
        return serial(
                executor,
                Checks.notNull(executor, "executor") instanceof Loop host ? host.clock() : LoopClock.system());
    }

    /** Like {@link #serial(Executor)}, with time from {@code clock}. */
    static Loop serial(Executor executor, LoopClock clock) {
        return new Lane(Checks.notNull(executor, "executor"), Checks.notNull(clock, "clock"));
    }

    /**
     * The loop of a toolkit's thread, such as {@code Loop.of("JavaFX", Platform::runLater,
     * Platform::isFxApplicationThread)}. Make one and keep it: while it is reachable, it is {@link #current} on that
     * thread. Its tasks keep their order among the toolkit's own, and run inside the toolkit's nested loops too.
     *
     * @param post runs a task on the thread later, in order, never inline; it throws to refuse one
     * @param isLoopThread tells whether the caller is that thread
     */
    static Loop of(String name, Executor post, BooleanSupplier isLoopThread) {
        return Loops.hosted(
                Checks.notNull(name, "name"),
                Checks.notNull(post, "post"),
                Checks.notNull(isLoopThread, "isLoopThread"),
                LoopClock.system(),
                true);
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

    /** Sets who hears of failures. With null, the default, they go to the thread's uncaught-exception handler. */
    default void setErrorHandler(@Nullable ErrorHandler handler) {
        Loops.core(this).setErrorHandler(handler);
    }
}

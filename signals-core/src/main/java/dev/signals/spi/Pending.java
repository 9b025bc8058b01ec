package dev.signals.spi;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An emit, or another operation with waits in it, driven by a caller who blocks no thread:
 *
 * <pre>{@code
 * while (!pending.advance(maySpin)) {
 *     if (pending.whenReady(resume, turns)) suspend until resumed;
 * }
 * return pending.result();
 * }</pre>
 *
 * One thread drives it at a time. It must be driven to its end, or cancelled.
 */
public interface Pending<R extends @Nullable Object> {
    /**
     * Runs slots on the calling thread until the end (true) or a wait (false). If allowed to, it first spins for
     * microseconds, while that has been paying off. A slot's {@code Error} is thrown from here. After a
     * wait, the slots run in the context that was carried from the first call.
     */
    boolean advance(boolean maySpin);

    /** Whether it is at a wait, so that it matters whether {@link #advance} may spin. */
    boolean isWaiting();

    /**
     * Has {@code callback} run once, on whichever thread ends the present wait. Returns false, and will not, if the wait is
     * over. Call it once for each {@link #advance} that returned false.
     *
     * @param within the calls that cannot finish until this does, so that a cycle through them is found
     */
    boolean whenReady(Runnable callback, List<? extends Turn<?>> within);

    /** After the end, returns the result or throws the first failure, with the rest suppressed. */
    R result();

    /**
     * Withdraws a call that has not started, and skips the remaining slots. A started one runs on. Failures that nobody
     * will take go to the error handler. Any thread may call it, more than once; it runs a waiting callback.
     */
    void cancel();

    /**
     * Drives it for a future, in place of the methods above. Completing the future from outside first cancels it. After a wait,
     * slots that are direct on the caller's loop run there; with no such loop, direct slots run where the wait ended.
     */
    <V extends @Nullable Object> CompletableFuture<V> toFuture(Function<? super R, ? extends V> convert);

    /** Does {@link #toFuture(Function)} with the result as it is. */
    default CompletableFuture<R> toFuture() {
        return this.<R>toFuture(result -> result);
    }
}

package dev.signals.engine.connections;

import dev.signals.internal.Checks;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The future of work that can be withdrawn. If a caller cancels it, times it out or completes it, the work is withdrawn
 * first. A dependent stage could not do that, since the caller's own stages may run before it, and one that retries would
 * then have the work done twice.
 */
public final class WithdrawingFuture<T extends @Nullable Object> extends CompletableFuture<T> {
    private final Runnable withdraw;
    private volatile boolean finishedByWork;

    /** Creates one whose {@code withdraw} may be run more than once, by any thread. */
    public WithdrawingFuture(Runnable withdraw) {
        this.withdraw = withdraw;
    }

    /** Also withdraws, though only afterwards, for the ways to complete that call no method which can be overridden. */
    public CompletableFuture<T> watched() {
        if (!isDone()) {
            CompletableFuture<T> unused = whenComplete((value, failure) -> {
                if (!finishedByWork) {
                    withdraw.run();
                }
            });
        }
        return this;
    }

    void finish(T value) {
        finishedByWork = true;
        super.complete(value);
    }

    boolean finishExceptionally(Throwable failure) {
        finishedByWork = true;
        return super.completeExceptionally(failure);
    }

    private void withdrawUnlessDone() {
        if (!isDone()) {
            withdraw.run();
        }
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        withdrawUnlessDone();
        return super.cancel(mayInterruptIfRunning);
    }

    @Override
    public boolean complete(@Nullable T value) {
        withdrawUnlessDone();
        return super.complete(value);
    }

    @Override
    public boolean completeExceptionally(Throwable failure) {
        Checks.notNull(failure, "failure");
        withdrawUnlessDone();
        return super.completeExceptionally(failure);
    }

    @Override
    public void obtrudeValue(T value) {
        withdrawUnlessDone();
        super.obtrudeValue(value);
    }

    @Override
    public void obtrudeException(Throwable failure) {
        Checks.notNull(failure, "failure");
        withdrawUnlessDone();
        super.obtrudeException(failure);
    }
}

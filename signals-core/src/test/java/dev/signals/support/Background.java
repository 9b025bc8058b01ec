package dev.signals.support;

import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.until;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** An action on a thread of its own. */
public final class Background {
    private final CompletableFuture<Void> outcome = new CompletableFuture<>();
    private final Thread thread;
    private volatile boolean joined;

    Background(String name, ThrowingCallable action) {
        thread = new Thread(
                () -> {
                    try {
                        action.call();
                        outcome.complete(null);
                    } catch (Throwable failure) {
                        outcome.completeExceptionally(failure);
                    }
                },
                name);
        thread.start();
    }

    public Thread thread() {
        return thread;
    }

    public boolean isDone() {
        return outcome.isDone();
    }

    /** Waits until the action has gone to sleep, and fails if it ends instead. */
    public Background parked() {
        until(thread.getName() + " waits", () -> isDone() || LockSupport.getBlocker(thread) != null);
        if (isDone()) {
            join();
            throw new AssertionError(thread.getName() + " did not wait");
        }
        return this;
    }

    /** Waits for the action, and throws what it threw. */
    public void join() {
        joined = true;
        await(outcome);
    }

    void joinIfForgotten() {
        if (!joined) {
            join();
        }
    }
}

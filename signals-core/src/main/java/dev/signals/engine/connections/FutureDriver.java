package dev.signals.engine.connections;

import dev.signals.internal.Failures;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.Loops;
import dev.signals.loop.internal.Task;
import dev.signals.loop.internal.ThreadState;
import java.util.Collections;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Drives an {@link Operation} from callbacks, for a future. After a wait it returns to the emitter's loop only if a slot
 * must run there. Otherwise it goes on where the wait ended, so that a caller who joins the future does not hold it up.
 */
final class FutureDriver<R extends @Nullable Object> extends Task {
    private final Operation operation;
    private final Supplier<R> result;
    private final WithdrawingFuture<R> future = new WithdrawingFuture<>(this::withdraw);
    private final @Nullable Loop origin = Loop.current();

    /** Set when somebody else completes the future, before that completion can be seen. */
    private volatile boolean withdrawn;

    FutureDriver(Operation operation, Supplier<R> result) {
        this.operation = operation;
        this.result = result;
    }

    CompletableFuture<R> start() {
        drive(false);
        return future.watched();
    }

    private void withdraw() {
        withdrawn = true;
        operation.cancel();
    }

    private void drive(boolean away) {
        operation.away = away;
        R value;
        try {
            while (!operation.advance(false)) {
                if (operation.whenReady(this::waitEnded, Collections.emptyList())) {
                    if (withdrawn) {
                        operation.cancel();
                    }
                    return;
                }
            }
            if (withdrawn) {
                operation.cancel();
                return;
            }
            operation.result();
            value = result.get();
        } catch (Throwable failure) {
            if (!future.finishExceptionally(failure)) {
                Failures.reportUncaught(failure, source());
            }
            return;
        }
        future.finish(value);
    }

    private void waitEnded() {
        if (withdrawn) {
            return;
        }
        LoopCore home = origin == null ? null : Loops.core(origin);
        if (home == null || !operation.hasDirectSlotsFor(home) || home.post(this, false) != null) {
            drive(true);
        }
    }

    @Override
    public void run(ThreadState thread) {
        drive(false);
    }

    @Override
    public void reject(DeliveryException why, boolean report) {
        drive(true);
    }

    @Override
    public Object source() {
        return "an asynchronous emit";
    }
}

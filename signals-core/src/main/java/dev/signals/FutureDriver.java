package dev.signals;

import dev.signals.internal.Failures;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.Loops;
import dev.signals.loop.internal.Task;
import dev.signals.loop.internal.ThreadState;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Drives an {@link Emission} from callbacks. After a wait, the walk returns to the emitter's loop only if a slot must run
 * there; otherwise it goes on where the wait ended, so that a caller who joins the future does not hold it up.
 */
final class FutureDriver<R> extends Task {
    private final Emission emission;
    private final Supplier<R> result;
    private final CompletableFuture<R> future = new CompletableFuture<>();
    private final @Nullable Loop origin = Loop.current();

    FutureDriver(Emission emission, Supplier<R> result) {
        this.emission = emission;
        this.result = result;
    }

    CompletableFuture<R> start() {
        drive(false);
        if (!future.isDone()) {
            CompletableFuture<R> unused = future.whenComplete((value, failure) -> emission.cancel());
        }
        return future;
    }

    private void drive(boolean elsewhere) {
        R value = null;
        Throwable failure = null;
        try {
            while (!emission.advanceWithoutSpinning(elsewhere)) {
                if (emission.whenReady(this::waitEnded, null)) {
                    if (future.isDone()) {
                        emission.cancel();
                    }
                    return;
                }
            }
            if (future.isDone()) {
                emission.cancel();
                return;
            }
            emission.result();
            value = result.get();
        } catch (Throwable thrown) {
            failure = thrown;
        }
        if (failure == null) {
            future.complete(value);
        } else if (!future.completeExceptionally(failure)) {
            Failures.reportUncaught(failure, source());
        }
    }

    private void waitEnded() {
        LoopCore home = origin == null ? null : Loops.core(origin);
        if (future.isDone()) {
            return;
        }
        if (home == null || !emission.hasDirectSlotsFor(home) || home.post(this, false) != null) {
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

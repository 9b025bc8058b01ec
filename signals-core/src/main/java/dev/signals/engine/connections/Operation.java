package dev.signals.engine.connections;

import dev.signals.engine.objects.CallContext;
import dev.signals.internal.Headroom;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import dev.signals.spi.Pending;
import dev.signals.spi.Turn;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Work that has waits in it, and can be driven by a thread that blocks or by callbacks. One thread drives it at a time,
 * and any may cancel it.
 */
public abstract class Operation implements Pending<@Nullable Void> {
    /** Whether it has resumed on another thread than the one that started it. */
    boolean away;

    /** The context of the thread that started it, once it has had to wait without blocking. */
    private CallContext.@Nullable Captured context;

    Operation() {}

    /** Does what can be done without waiting, and returns the wait that comes next; null at the end. */
    abstract @Nullable Wait resume();

    /** The wait that {@link #resume} last returned, unless the operation has been cancelled since. */
    abstract @Nullable Wait currentWait();

    /** Whether a slot yet to come would run directly if the operation went on in {@code loop}. */
    boolean hasDirectSlotsFor(LoopCore loop) {
        return false;
    }

    /** Drives it to its end on this thread, and throws what failed. */
    public final void block() {
        awaitAll();
        result();
    }

    final void awaitAll() {
        for (Wait wait = resume(); wait != null; wait = resume()) {
            requireHeadroomFor(wait);
            wait.await();
        }
    }

    @Override
    public final boolean advance(boolean maySpin) {
        Runnable restore = context == null ? null : context.enter();
        try {
            return advanceHere(maySpin);
        } finally {
            if (restore != null) {
                restore.run();
            }
        }
    }

    private boolean advanceHere(boolean maySpin) {
        for (Wait wait = resume(); wait != null; wait = resume()) {
            if (!wait.launch(maySpin)) {
                context = context != null ? context : CallContext.capture();
                return false;
            }
        }
        return true;
    }

    @Override
    public final boolean isWaiting() {
        return currentWait() != null;
    }

    @Override
    @SuppressWarnings("unchecked") // Every turn is a PulledCall.
    public final boolean whenReady(Runnable callback, List<? extends Turn<?>> within) {
        Wait wait = currentWait();
        return wait != null && wait.whenDoneWithinAll(callback, (List<? extends WaitTarget>) within);
    }

    @Override
    public final <V extends @Nullable Object> CompletableFuture<V> toFuture(
            Function<? super @Nullable Void, ? extends V> convert) {
        return toFutureOf(() -> convert.apply(null));
    }

    /** Drives it for a future, which gets its value from {@code result} once the operation has succeeded. */
    public final <V extends @Nullable Object> CompletableFuture<V> toFutureOf(Supplier<V> result) {
        requireHeadroomFor(currentWait());
        return new FutureDriver<>(this, result).start();
    }

    /** See {@link PulledLink.Call}. */
    private static void requireHeadroomFor(@Nullable Wait wait) {
        if (wait instanceof PulledLink.Call) {
            Headroom.require();
        }
    }

    /** Gives up a wait for a cancel, and returns the failure that it had ended with already, if any. */
    static @Nullable Throwable withdraw(Wait wait) {
        Throwable failure = wait.abort(new CancellationException()) ? null : wait.failure();
        return failure instanceof CancellationException ? null : failure;
    }
}

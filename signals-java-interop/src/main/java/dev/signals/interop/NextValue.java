package dev.signals.interop;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.SenderClosedException;
import dev.signals.Source;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The future of a signal's next value. It disconnects before it completes, so whoever it wakes finds no connection. */
final class NextValue<T extends @Nullable Object> extends CompletableFuture<T> {
    private static final Label LABEL = new Label("Signals.next");

    /** Set by the first outcome, so that the disconnect which follows is not taken for the sender's closing. */
    private final AtomicBoolean decided = new AtomicBoolean();

    private volatile @Nullable Connection connection;

    private NextValue() {}

    static <T extends @Nullable Object> CompletableFuture<T> of(Source<T, ?> signal, Predicate<? super T> test) {
        NextValue<T> next = new NextValue<>();
        next.connection = EngineAccess.engine()
                .connect(
                        signal,
                        null,
                        ConnectOptions.of(ConnectionType.DIRECT),
                        LABEL,
                        value -> next.offer(value, test),
                        () -> next.ended(signal));
        // For the ways to complete that pass the overrides by.
        CompletableFuture<T> unused = next.whenComplete((value, failure) -> next.disconnect());
        if (next.decided.get()) {
            next.disconnect(); // The value came before the handle did.
        }
        return next;
    }

    private void offer(T value, Predicate<? super T> test) {
        boolean wanted;
        try {
            wanted = !decided.get() && test.test(value);
        } catch (Throwable failure) {
            if (!decided.compareAndSet(false, true) || !completeExceptionally(failure)) {
                throw failure;
            }
            return;
        }
        if (wanted && decided.compareAndSet(false, true)) {
            complete(value);
        }
    }

    private void ended(Source<T, ?> signal) {
        if (decided.compareAndSet(false, true)) {
            super.completeExceptionally(new SenderClosedException(signal));
        }
    }

    private void disconnect() {
        decided.set(true);
        Connection made = connection;
        if (made == null) {
            return;
        }
        try {
            made.disconnect();
        } catch (Throwable failure) {
            EngineAccess.engine().report(null, failure, made); // A lazy source failed to stop; the outcome stands.
        }
    }

    @Override
    public boolean complete(@Nullable T value) {
        disconnect();
        return super.complete(value);
    }

    @Override
    public boolean completeExceptionally(Throwable failure) {
        Arguments.notNull(failure, "failure");
        disconnect();
        return super.completeExceptionally(failure);
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        disconnect();
        return super.cancel(mayInterruptIfRunning);
    }
}

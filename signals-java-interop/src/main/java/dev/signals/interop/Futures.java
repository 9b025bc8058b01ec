package dev.signals.interop;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.spi.Pending;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Joins futures to the engine's connections. */
final class Futures {
    private static final Label DELIVER = new Label("Signals.deliver");

    private Futures() {}

    /** The future of the last answer, or of null. Unlike one from {@code thenApply}, cancelling it withdraws the asking. */
    static <R extends @Nullable Object> CompletableFuture<@Nullable R> last(Pending<List<R>> asking) {
        return asking.<@Nullable R>toFuture(answers -> answers.isEmpty() ? null : answers.get(answers.size() - 1));
    }

    /** The outcome travels on a queued connection of its own, so it follows a move and ends as any queued call does. */
    static <T extends @Nullable Object> Connection deliver(
            CompletionStage<T> stage,
            SignalObject receiver,
            Consumer<? super T> onResult,
            Consumer<? super Throwable> onFailure) {
        if (receiver.loop() == null && !receiver.isClosed()) {
            throw new DeliveryException("Cannot deliver a result to " + receiver + ": it has no loop. Give it one with"
                    + " new SignalObject(loop) or moveTo(loop)");
        }
        MutableSignal<Outcome<T>> completed = new MutableSignal<>(null, "completed");
        // Not a single-shot, whose queued call a disconnect would leave alone.
        Connection connection = EngineAccess.engine()
                .connect(
                        completed,
                        receiver,
                        ConnectOptions.of(ConnectionType.QUEUED),
                        DELIVER,
                        outcome -> {
                            completed.disconnectAll();
                            outcome.handTo(onResult, onFailure);
                        },
                        null);
        // The thread that completes the stage may be working for somebody else.
        Supplier<Runnable> context = EngineAccess.engine().captureContext();
        CompletionStage<?> unused = stage.whenComplete((value, failure) -> {
            try {
                CarriedContext.run(context, () -> completed.emit(new Outcome<>(value, failure)));
            } catch (RuntimeException full) {
                connection.disconnect();
                EngineAccess.engine().report(receiver.loop(), full, connection); // The stage would swallow it.
            }
        });
        return connection;
    }

    /** A dependent stage wraps its source's failure. */
    static Throwable unwrap(Throwable failure) {
        Throwable cause = failure.getCause();
        return failure instanceof CompletionException && cause != null ? cause : failure;
    }

    private record Outcome<T extends @Nullable Object>(
            T value, @Nullable Throwable failure) {
        void handTo(Consumer<? super T> onResult, Consumer<? super Throwable> onFailure) {
            if (failure == null) {
                onResult.accept(value);
            } else {
                onFailure.accept(unwrap(failure));
            }
        }
    }
}

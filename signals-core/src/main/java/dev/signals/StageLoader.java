package dev.signals;

import dev.signals.internal.Checks;
import dev.signals.loop.Loop;
import dev.signals.spi.Engine;
import dev.signals.spi.Loader;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the loads of {@link AsyncProperty#of} on its owner's loop. */
final class StageLoader<K extends @Nullable Object, T extends @Nullable Object> implements Loader<K, T> {
    private final SignalObject owner;
    private final Function<K, ? extends CompletionStage<T>> function;

    StageLoader(SignalObject owner, Function<K, ? extends CompletionStage<T>> function) {
        this.owner = owner;
        this.function = function;
    }

    @Override
    public Runnable load(K key, boolean keyChanged, Results<T> results) {
        CompletableFuture<Boolean> cancelled = new CompletableFuture<>();
        Loop loop = owner.loop();
        if (loop == null || loop.isCurrent()) {
            start(key, results, cancelled);
        } else {
            Engine.instance().post(owner, inCallersContext(() -> start(key, results, cancelled)), results::failed);
        }
        return () -> cancelled.complete(true);
    }

    private static Runnable inCallersContext(Runnable task) {
        Supplier<Runnable> carried = Engine.instance().captureContext();
        return carried == null
                ? task
                : () -> {
                    Runnable restore = carried.get();
                    try {
                        task.run();
                    } finally {
                        restore.run();
                    }
                };
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The actions do not throw.
    private void start(K key, Results<T> results, CompletableFuture<Boolean> cancelled) {
        if (cancelled.isDone() || owner.isClosed()) {
            return;
        }
        try {
            CompletionStage<T> stage = Checks.notNull(function.apply(key), "the result of load");
            stage.whenComplete((value, error) -> {
                if (error == null) {
                    results.ready(value);
                } else {
                    Throwable cause = error.getCause();
                    results.failed(error instanceof CompletionException && cause != null ? cause : error);
                }
            });
            cancelled.thenRun(() -> cancel(stage));
        } catch (Throwable failure) {
            results.failed(failure);
        }
    }

    private void cancel(CompletionStage<T> stage) {
        try {
            stage.toCompletableFuture().cancel(true);
        } catch (UnsupportedOperationException notCancellable) {
            // A stage may refuse. It then runs on, and its result is ignored.
        } catch (Throwable failure) {
            report(failure);
        }
    }

    @Override
    public boolean isStream() {
        return false;
    }

    @Override
    public Runnable linger(Runnable stop) {
        stop.run();
        return () -> {};
    }

    @Override
    public boolean hasEnded() {
        return owner.isClosed();
    }

    /** A connection to the owner ends with it, and {@code disconnectAll} leaves it alone, unlike one to {@code destroyed}. */
    @Override
    public Runnable whenEnded(Runnable action) {
        ConnectOptions direct = ConnectOptions.of(ConnectionType.DIRECT);
        Runnable onEnd = () -> {
            if (hasEnded()) {
                action.run();
            }
        };
        MutableSignal<Object> never = new MutableSignal<>();
        Engine.instance().connect(never, owner, direct, this, unused -> {}, onEnd);
        return never::disconnectAll; // This also keeps the signal, and so its connection, from being collected.
    }

    @Override
    public void report(Throwable failure) {
        Engine.instance().report(owner.loop(), failure, owner);
    }
}

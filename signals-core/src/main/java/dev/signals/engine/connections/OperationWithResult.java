package dev.signals.engine.connections;

import dev.signals.spi.Pending;
import dev.signals.spi.Turn;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An {@link Operation} that leaves a result, such as a query's answers. */
public final class OperationWithResult<R extends @Nullable Object> implements Pending<R> {
    private final Operation operation;
    private final Supplier<R> result;

    /** Creates one that asks {@code result} once the operation has succeeded. */
    public OperationWithResult(Operation operation, Supplier<R> result) {
        this.operation = operation;
        this.result = result;
    }

    @Override
    public boolean advance(boolean maySpin) {
        return operation.advance(maySpin);
    }

    @Override
    public boolean isWaiting() {
        return operation.isWaiting();
    }

    @Override
    public boolean whenReady(Runnable callback, List<? extends Turn<?>> within) {
        return operation.whenReady(callback, within);
    }

    @Override
    public R result() {
        operation.result();
        return result.get();
    }

    @Override
    public void cancel() {
        operation.cancel();
    }

    @Override
    public <V extends @Nullable Object> CompletableFuture<V> toFuture(Function<? super R, ? extends V> convert) {
        return operation.<V>toFutureOf(() -> convert.apply(result.get()));
    }
}

package dev.signals.interop;

import static dev.signals.interop.Arguments.notNull;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.Emitter;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.Source;
import dev.signals.loop.Loop;
import dev.signals.spi.Engine;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Signals with the JDK's own types. */
public final class Signals {
    private Signals() {}

    /** Connects a slot that runs on {@code executor}, one call at a time and in order. */
    public static <T extends @Nullable Object> Connection connect(
            Signal<T> signal, Executor executor, Consumer<? super T> slot) {
        Loop loop = notNull(executor, "executor") instanceof Loop own ? own : Loop.serial(executor);
        ConnectOptions queued = ConnectOptions.of(ConnectionType.QUEUED);
        return Engine.get().connect(signal, new SignalObject(loop), queued, slot, notNull(slot, "slot")::accept, null);
    }

    /** Connects at once, and completes with the signal's next value. */
    public static <T extends @Nullable Object> CompletableFuture<T> next(Source<T, ?> signal) {
        return NextValue.of(signal, value -> true);
    }

    /** Emits without blocking, and completes when the blocking-queued slots have finished. */
    public static <T extends @Nullable Object> CompletableFuture<@Nullable Void> emitAsync(Emitter<T> signal, T value) {
        return Engine.get().emit(signal, value).toFuture();
    }
}

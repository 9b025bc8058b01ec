package dev.signals.proof;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

/** Code that {@link ClassLoaderLeakTest} loads and discards. It uses much of the library, and tidies up as a user would. */
public final class Plugin implements BiFunction<Object, Executor, Integer> {
    private final AtomicInteger calls = new AtomicInteger();

    /** Uses the host's signal, if it gives one, and its pool. Returns the number of slot calls. */
    @Override
    @SuppressWarnings("unchecked")
    public Integer apply(Object hostSignal, Executor pool) {
        MutableSignal<Object> signal = hostSignal != null ? (MutableSignal<Object>) hostSignal : new MutableSignal<>();
        try (EventLoop own = EventLoop.forCurrentThread();
                EventLoop thread = EventLoop.start("plugin");
                SignalObject local = new SignalObject(own);
                SignalObject worker = new SignalObject(thread);
                SignalObject pooled = new SignalObject(Loop.serial(pool));
                Connection plain = signal.connect(this::count)) {
            signal.connect(local, ConnectOptions.of(ConnectionType.AUTO).unique(), this::count);
            signal.connect(worker, ConnectOptions.of(ConnectionType.QUEUED).weak(), this::count);
            signal.connect(worker, ConnectionType.BLOCKING_QUEUED, this::count);
            signal.connect(pooled, ConnectionType.BLOCKING_QUEUED, this::count);
            signal.emit(this);
            new SignalTimer(worker).start(Duration.ofHours(1));
            CompletableFuture<Void> tick = new CompletableFuture<>();
            SignalTimer.singleShot(Duration.ofMillis(1), pooled, () -> tick.complete(null));
            tick.join();
        }
        return calls.get();
    }

    private void count(Object value) {
        calls.incrementAndGet();
    }
}

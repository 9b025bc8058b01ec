package dev.signals;

import dev.signals.internal.Checks;
import dev.signals.loop.DeliveryException;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A function called on an object's loop for its result: a blocking call through a connection of its own. */
final class Invocation<R extends @Nullable Object> implements Slot<@Nullable Object> {
    private final SignalObject object;
    private final Supplier<? extends R> function;
    private final Connection connection;
    final Emission emission;
    private volatile boolean ran;
    private volatile @Nullable R result;

    Invocation(SignalObject object, @Nullable Duration timeout, Supplier<? extends R> function) {
        this.function = Checks.notNull(function, "function");
        this.object = object;
        MutableSignal0 signal = new MutableSignal0();
        ConnectOptions options = ConnectOptions.of(ConnectionType.BLOCKING_QUEUED);
        connection = ReceiverLink.connect(
                signal,
                timeout == null ? options : options.timeout(timeout),
                new Binding(object, function, this, null));
        Emission started = Emission.start(signal, Args0.INSTANCE);
        emission = started != null ? started : Emission.DONE;
    }

    @Override
    public void accept(@Nullable Object unused) {
        result = function.get();
        ran = true;
    }

    R await() {
        try {
            emission.block();
            return result();
        } finally {
            connection.disconnect();
        }
    }

    @SuppressWarnings("NullAway") // Null where R allows it.
    R result() {
        if (!ran) {
            throw new DeliveryException("The call has no result: " + object.describe() + " was closed before it ran");
        }
        return result;
    }
}

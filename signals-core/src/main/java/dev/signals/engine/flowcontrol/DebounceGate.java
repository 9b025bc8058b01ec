package dev.signals.engine.flowcontrol;

import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.WaitTarget;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Passes a value on once no other has followed it for a period. It is then queued as an ordinary call, so a later value
 * does not replace it however slow the consumer is.
 */
final class DebounceGate extends PacedGate {
    DebounceGate(Outlet outlet, Duration quiet) {
        super(outlet, quiet);
    }

    @Override
    void accept(@Nullable Object value) {
        Period old;
        Object replaced;
        Period fresh = new Period();
        synchronized (this) {
            if (cancelled) {
                return;
            }
            replaced = hold(mask(value));
            old = period;
            period = fresh;
        }
        if (old != null) {
            old.cancel();
        }
        fresh.begin();
        drop(replaced);
    }

    @Override
    void elapsed(Period ended) {
        passOn(ended);
    }

    @Override
    public @Nullable Object take(@Nullable Object token) {
        return null; // It queues no tokens.
    }

    @Override
    public void tokenRejected(@Nullable Object token, WaitTarget consumer, DeliveryException why, boolean report) {}
}

package dev.signals;

import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.ThreadState;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A function queued for an object by other means than a signal. */
final class Errand implements Call.Target {
    private final Runnable action;

    /** The object whose closing cancels it, if any does. */
    private final @Nullable SignalObject guard;

    /** Hears that it will never run, in place of the error handler. */
    private final @Nullable Consumer<DeliveryException> onRefused;

    /** Whether it closes an object, and so still runs when the loop's thread finishes. */
    boolean closes;

    Errand(Runnable action, @Nullable SignalObject guard, @Nullable Consumer<DeliveryException> onRefused) {
        this.action = action;
        this.guard = guard;
        this.onRefused = onRefused;
    }

    @Override
    public void run(@Nullable Object value, ThreadState thread) {
        if (guard != null && guard.isClosed()) {
            return;
        }
        if (value instanceof Envelope envelope) {
            envelope.open(null, unused -> action.run());
        } else {
            action.run();
        }
    }

    @Override
    public void refused(@Nullable Object value, LoopCore loop, DeliveryException why, boolean report) {
        if (onRefused != null) {
            onRefused.accept(why);
        } else if (report && (guard == null || !guard.isClosed())) {
            loop.report(why, action);
        }
    }

    @Override
    public Object source() {
        return action;
    }
}

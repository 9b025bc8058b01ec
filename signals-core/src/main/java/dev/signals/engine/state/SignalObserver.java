package dev.signals.engine.state;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Emits a computed's change signal. The computed has one while the signal has connections. */
final class SignalObserver extends Observer {
    private final ChangeSignal signal;
    private volatile @Nullable Object emitted;
    private volatile boolean repeat;

    SignalObserver(ComputedNode node, ChangeSignal signal) {
        super(node);
        this.signal = signal;
    }

    @Override
    void startFrom(@Nullable Object value) {
        super.startFrom(value);
        emitted = value;
    }

    @Override
    void accept(ThreadContext context, @Nullable Object value) {
        if (repeat) {
            repeat = false;
        }
        emitted = value;
        signal.emit(KeptException.unwrap(value));
    }

    @Override
    Object code() {
        return signal;
    }

    @Override
    boolean mustRepeat() {
        return repeat;
    }

    /** Unless the value is the last one emitted, makes the next offer emit in any case, and returns true. */
    boolean repeatUnlessEmitted(@Nullable Object value) {
        if (Objects.equals(emitted, value)) {
            return false;
        }
        repeat = true;
        return true;
    }
}

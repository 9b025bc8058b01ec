package dev.signals;

import dev.signals.internal.Checks;
import java.util.concurrent.atomic.AtomicBoolean;

/** Blocks an object's signals for a try-with-resources block, and then restores what was before. Blockers nest. */
public final class SignalBlocker implements AutoCloseable {
    private final SignalObject object;
    private final boolean before;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Blocks the signals of {@code object}, for emits on every thread. */
    public SignalBlocker(SignalObject object) {
        this.object = Checks.notNull(object, "object");
        this.before = object.blockSignals(true);
    }

    /** Restores the earlier state, once. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            object.blockSignals(before);
        }
    }
}

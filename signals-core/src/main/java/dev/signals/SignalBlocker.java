package dev.signals;

import dev.signals.engine.objects.BlockingScope;

/**
 * Blocks an object's signals for a try-with-resources block, and then restores the earlier state.
 *
 * <pre>{@code
 * try (SignalBlocker quiet = new SignalBlocker(model)) {
 *     model.load(file); // Emits nothing.
 * }
 * }</pre>
 *
 * <p>Blockers may nest or overlap, on any threads. The signals stay blocked until the last of them has closed.
 */
public final class SignalBlocker implements AutoCloseable {
    private final BlockingScope scope;

    /** Blocks the signals of {@code object}, for emits on every thread. */
    public SignalBlocker(SignalObject object) {
        scope = new BlockingScope(SignalObject.nodeOf(object, "object"));
    }

    /** Ends this blocker. Closing it again does nothing. */
    @Override
    public void close() {
        scope.close();
    }
}

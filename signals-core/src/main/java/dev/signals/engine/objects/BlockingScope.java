package dev.signals.engine.objects;

import org.jspecify.annotations.Nullable;

/**
 * A period in which an object's signals are blocked. The open scopes of one object form a list, in which each remembers
 * the state that it found. The object's node is the lock.
 */
public final class BlockingScope {
    private final ObjectNode object;
    private @Nullable BlockingScope earlier;
    private @Nullable BlockingScope later;
    private boolean blockedBefore;
    private boolean closed;

    public BlockingScope(ObjectNode object) {
        this.object = object;
        Dependents dependents = object.dependents();
        synchronized (object) {
            blockedBefore = object.blockSignals(true);
            earlier = dependents.latestBlockingScope;
            if (earlier != null) {
                earlier.later = this;
            }
            dependents.latestBlockingScope = this;
        }
    }

    /** Restores the state that this scope found, or if a later one is still open, leaves that to it. */
    public void close() {
        synchronized (object) {
            if (closed) {
                return;
            }
            closed = true;
            if (earlier != null) {
                earlier.later = later;
            }
            if (later != null) {
                later.earlier = earlier;
                later.blockedBefore = blockedBefore;
            } else {
                object.dependents().latestBlockingScope = earlier;
                object.blockSignals(blockedBefore);
            }
            earlier = null;
            later = null;
        }
    }
}

package dev.signals.engine.state;

import dev.signals.Slot;
import dev.signals.engine.identity.SlotIdentity;
import org.jspecify.annotations.Nullable;

/** An observer with no receiver, whose slot runs on the notifying thread. */
final class DirectObserver extends Observer {
    private @Nullable Slot<@Nullable Object> slot;

    DirectObserver(Node node, Slot<@Nullable Object> slot) {
        super(node);
        this.slot = slot;
    }

    @Override
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    void accept(ThreadContext context, @Nullable Object value) {
        Slot<@Nullable Object> present = slot;
        if (present != null) {
            present.accept(Failure.unwrap(value));
        }
    }

    @Override
    void release() {
        slot = null;
        super.release();
    }

    @Override
    public String toString() {
        Object present = slot;
        return present == null ? "an observer that has ended" : "the observer " + SlotIdentity.describe(present);
    }
}

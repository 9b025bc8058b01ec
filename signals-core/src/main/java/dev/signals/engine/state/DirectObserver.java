package dev.signals.engine.state;

import dev.signals.Slot;
import org.jspecify.annotations.Nullable;

/** An observer with no receiver, whose slot runs on the notifying thread. */
final class DirectObserver extends Observer {
    private @Nullable Slot<@Nullable Object> slot;

    DirectObserver(StateNode node, Slot<@Nullable Object> slot) {
        super(node);
        this.slot = slot;
    }

    @Override
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    void accept(ThreadContext context, @Nullable Object value) {
        Slot<@Nullable Object> present = slot;
        if (present != null) {
            present.accept(KeptException.unwrap(value));
        }
    }

    @Override
    void release() {
        slot = null;
        super.release();
    }

    @Override
    @Nullable
    Object code() {
        return slot;
    }
}

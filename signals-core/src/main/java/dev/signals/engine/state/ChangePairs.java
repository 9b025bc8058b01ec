package dev.signals.engine.state;

import dev.signals.Slot;
import dev.signals.Slot2;
import org.jspecify.annotations.Nullable;

/** The slot behind {@code observeChanges}, which turns an observer's values into pairs of an old and a new one. */
@SuppressWarnings("serial") // A slot is serialisable only so that its lambda can be recognised.
public final class ChangePairs implements Slot<@Nullable Object> {
    private final ValueNode node;
    private final Slot2<@Nullable Object, @Nullable Object> slot;
    private @Nullable Object last;

    /** Reads the first value now, since the observer's first call may be queued behind a change. */
    public ChangePairs(ValueNode node, Slot2<@Nullable Object, @Nullable Object> slot) {
        this.node = node;
        this.slot = slot;
        this.last = ThreadContext.<@Nullable Object>untracked(node::get);
    }

    @Override
    @SuppressWarnings("NullAway") // It does not read the type arguments, which allow null.
    public void accept(@Nullable Object value) {
        Object old = last;
        if (!node.same(old, value)) {
            last = value;
            slot.accept(old, value);
        }
    }
}

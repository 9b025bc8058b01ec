package dev.signals;

import org.jspecify.annotations.Nullable;

/** All that a connection keeps alive: its receiver and its slot. A weak connection leaves this to the receiver. */
final class Binding {
    /** The receiver of connections that have none. It has no loop and never closes. */
    static final SignalObject NOBODY = new SignalObject((Home) null);

    final SignalObject receiver;
    final Object original;
    final Slot<@Nullable Object> slot;

    /** Runs once, when no more calls will be made or queued. */
    final @Nullable Runnable onEnd;

    /** Kept here and not in the options, since a key may capture the receiver. */
    @Nullable
    Object key;

    private volatile @Nullable Object identity;

    Binding(SignalObject receiver, Object original, Slot<@Nullable Object> slot, @Nullable Runnable onEnd) {
        this.receiver = receiver;
        this.original = original;
        this.slot = slot;
        this.onEnd = onEnd;
    }

    Object identity() {
        Object known = identity;
        if (known == null) {
            known = SlotIdentity.of(original);
            identity = known;
        }
        return known;
    }
}

package dev.signals.engine.connections;

import dev.signals.Slot;
import dev.signals.engine.identity.SlotIdentity;
import dev.signals.engine.objects.ObjectNode;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All that a {@link BoundLink} keeps alive. A weak link leaves it to the receiver to hold this. */
public final class SlotBinding {
    final ObjectNode receiver;
    final Object original;
    final Slot<@Nullable Object> slot;
    final @Nullable Runnable onEnd;

    @Nullable
    Object key;

    @Nullable
    Consumer<@Nullable Object> onDropped;

    /** For a weak link, the entry through which the receiver holds this. */
    BoundLink.@Nullable WeakEntry weakEntry;

    private volatile @Nullable Object identity;

    /**
     * Binds a slot to a receiver, which may be {@link ObjectNode#NONE}.
     *
     * @param original the slot as the user gave it
     * @param slot takes the packed arguments
     * @param onEnd runs once, when no more calls will be made or queued
     */
    public SlotBinding(ObjectNode receiver, Object original, Slot<@Nullable Object> slot, @Nullable Runnable onEnd) {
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

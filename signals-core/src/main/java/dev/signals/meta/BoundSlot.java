package dev.signals.meta;

import dev.signals.Responder;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.spi.Named;
import org.jspecify.annotations.Nullable;

/** The slot of a by-name connection: one method of one receiver, however it was spelt. */
final class BoundSlot implements Slot<@Nullable Object>, Responder<@Nullable Object, @Nullable Object>, Named {
    private final SignalMember signal;
    private final SignalObject receiver;
    private final SlotMethod slot;

    BoundSlot(SignalMember signal, SignalObject receiver, SlotMethod slot) {
        Reflection.open(slot.method);
        this.signal = signal;
        this.receiver = receiver;
        this.slot = slot;
    }

    @Override
    public void accept(@Nullable Object packed) {
        answer(packed);
    }

    @Override
    @SuppressWarnings("NullAway") // It does not read type arguments.
    public @Nullable Object answer(@Nullable Object packed) {
        @Nullable Object[] arguments = signal.unpack(packed, slot.parameters.size());
        slot.check(receiver, arguments);
        return Reflection.call(slot.method, receiver, arguments);
    }

    boolean calls(SlotMethod other) {
        return slot.method.equals(other.method);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BoundSlot that && receiver == that.receiver && calls(that.slot);
    }

    @Override
    public int hashCode() {
        return slot.method.hashCode();
    }

    @Override
    public String toString() {
        return slot.signature();
    }
}

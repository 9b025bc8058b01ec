package dev.signals;

import dev.signals.engine.identity.SlotAdapter;
import java.io.Serializable;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * What a signal of one argument calls. Slots are {@link Serializable} only so that two references to the same method
 * can be recognised; nothing is ever written, and a slot may capture anything.
 */
@FunctionalInterface
public interface Slot<T extends @Nullable Object> extends Serializable {
    /** Handles one emit. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    void accept(T value);

    /** Adapts a slot that takes no argument. For {@code unique} and {@code disconnect} it stays that slot. */
    static <T extends @Nullable Object> Slot<T> takingNone(Slot0 slot) {
        return SlotAdapter.of(slot, (a, b) -> slot.run());
    }
}

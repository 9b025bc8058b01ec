package dev.signals;

import dev.signals.engine.identity.SlotAdapter;
import java.io.Serializable;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** What a signal of two arguments calls. See {@link Slot}. */
@FunctionalInterface
public interface Slot2<A extends @Nullable Object, B extends @Nullable Object> extends Serializable {
    /** Handles one emit. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    void accept(A first, B second);

    /** Adapts a slot that takes no argument. For {@code unique} and {@code disconnect} it stays that slot. */
    static <A extends @Nullable Object, B extends @Nullable Object> Slot2<A, B> takingNone(Slot0 slot) {
        return SlotAdapter.of(slot, (a, b) -> slot.run());
    }

    /** Adapts a slot that takes only the first argument. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    static <A extends @Nullable Object, B extends @Nullable Object> @NonNull Slot2<A, B> takingFirst(
            @NonNull Slot<? super A> slot) {
        return SlotAdapter.<A, B, Object>of(slot, (a, b) -> slot.accept(a));
    }
}

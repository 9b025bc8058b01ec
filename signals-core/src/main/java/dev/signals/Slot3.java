package dev.signals;

import dev.signals.engine.identity.SlotAdapter;
import java.io.Serializable;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** What a signal of three arguments calls. See {@link Slot}. */
@FunctionalInterface
public interface Slot3<A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object>
        extends Serializable {
    /** Handles one emit. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    void accept(A first, B second, C third);

    /** Adapts a slot that takes no argument. For {@code unique} and {@code disconnect} it stays that slot. */
    static <A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object>
            Slot3<A, B, C> takingNone(Slot0 slot) {
        return SlotAdapter.of(slot, (a, b) -> slot.run());
    }

    /** Adapts a slot that takes only the first argument. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    static <A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object> @NonNull
            Slot3<A, B, C> takingFirst(@NonNull Slot<? super A> slot) {
        return SlotAdapter.<A, B, C>of(slot, (a, b) -> slot.accept(a));
    }

    /** Adapts a slot that takes only the first two arguments. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    static <A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object> @NonNull
            Slot3<A, B, C> takingFirstTwo(@NonNull Slot2<? super A, ? super B> slot) {
        return SlotAdapter.<A, B, C>of(slot, (a, b) -> slot.accept(a, b));
    }
}

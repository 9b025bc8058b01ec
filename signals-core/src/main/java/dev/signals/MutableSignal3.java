package dev.signals;

import dev.signals.internal.Checks;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** A signal of three arguments that can be emitted; see {@link MutableSignal}. Keep it private, and expose it as a {@link Signal3}. */
@NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
public final class MutableSignal3<A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object>
        extends Signal3<A, B, C> implements Emitter<@NonNull Args3<A, B, C>> {
    /** Creates a signal with no owner, which never closes. */
    @NullMarked
    public MutableSignal3() {
        super(null, null);
    }

    /** Creates a signal of {@code owner}, which is its sender, can block it, and ends its connections by closing. */
    @NullMarked
    public MutableSignal3(SignalObject owner) {
        super(Checks.notNull(owner, "owner"), null);
    }

    /** Creates a signal with a name for messages and snapshots, and with an owner unless that is null. */
    @NullMarked
    public MutableSignal3(@Nullable SignalObject owner, String name) {
        super(owner, Checks.notNull(name, "name"));
    }

    /** Calls the slots, as {@link MutableSignal#emit} does. */
    @NullMarked
    public void emit(A first, B second, C third) {
        emitPacked(new Args3<>(first, second, third));
    }
}

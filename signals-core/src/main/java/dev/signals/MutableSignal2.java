package dev.signals;

import dev.signals.internal.Checks;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** A signal of two arguments that can be emitted; see {@link MutableSignal}. Keep it private, and expose it as a {@link Signal2}. */
@NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
public final class MutableSignal2<A extends @Nullable Object, B extends @Nullable Object> extends Signal2<A, B>
        implements Emitter<@NonNull Args2<A, B>> {
    /** Creates a signal with no owner, which never closes. */
    @NullMarked
    public MutableSignal2() {
        super(null, null);
    }

    /** Creates a signal of {@code owner}, which is its sender, can block it, and ends its connections by closing. */
    @NullMarked
    public MutableSignal2(SignalObject owner) {
        super(Checks.notNull(owner, "owner"), null);
    }

    /** Creates a signal with a name for messages and snapshots, and with an owner unless that is null. */
    @NullMarked
    public MutableSignal2(@Nullable SignalObject owner, String name) {
        super(owner, Checks.notNull(name, "name"));
    }

    /** Calls the slots, as {@link MutableSignal#emit} does. */
    @NullMarked
    public void emit(A first, B second) {
        emitPacked(new Args2<>(first, second));
    }
}

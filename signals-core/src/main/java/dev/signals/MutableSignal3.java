package dev.signals;

import dev.signals.internal.Checks;
import org.jspecify.annotations.Nullable;

/** A signal of three arguments that can be emitted; see {@link MutableSignal}. Keep it private, and expose it as a {@link Signal3}. */
public final class MutableSignal3<A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object>
        extends Signal3<A, B, C> implements Emitter<Args3<A, B, C>> {
    /** Creates a signal with no owner, which never closes. */
    public MutableSignal3() {
        super(null, null);
    }

    /** Creates a signal of {@code owner}, which is its sender, can block it, and ends its connections by closing. */
    public MutableSignal3(SignalObject owner) {
        super(Checks.notNull(owner, "owner"), null);
    }

    /** Creates a signal with a name for messages and snapshots, and with an owner unless that is null. */
    public MutableSignal3(@Nullable SignalObject owner, String name) {
        super(owner, Checks.notNull(name, "name"));
    }

    /** Calls the slots, as {@link MutableSignal#emit} does. */
    public void emit(A first, B second, C third) {
        emitPacked(new Args3<>(first, second, third));
    }
}

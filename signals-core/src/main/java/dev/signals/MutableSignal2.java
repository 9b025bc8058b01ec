package dev.signals;

import dev.signals.internal.Checks;
import org.jspecify.annotations.Nullable;

/** A signal of two arguments that can be emitted; see {@link MutableSignal}. Keep it private, and expose it as a {@link Signal2}. */
public final class MutableSignal2<A extends @Nullable Object, B extends @Nullable Object> extends Signal2<A, B>
        implements Emitter<Args2<A, B>> {
    /** Creates a signal with no owner, which never closes. */
    public MutableSignal2() {
        super(null, null);
    }

    /** Creates a signal of {@code owner}, which is its sender, can block it, and ends its connections by closing. */
    public MutableSignal2(SignalObject owner) {
        super(Checks.notNull(owner, "owner"), null);
    }

    /** Creates a signal with a name for messages and snapshots, and with an owner unless that is null. */
    public MutableSignal2(@Nullable SignalObject owner, String name) {
        super(owner, Checks.notNull(name, "name"));
    }

    /** Calls the slots, as {@link MutableSignal#emit} does. */
    public void emit(A first, B second) {
        emitPacked(new Args2<>(first, second));
    }
}

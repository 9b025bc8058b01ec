package dev.signals;

import dev.signals.internal.Checks;
import org.jspecify.annotations.Nullable;

/** A signal of no argument that can be emitted; see {@link MutableSignal}. Keep it private, and expose it as a {@link Signal0}. */
public final class MutableSignal0 extends Signal0 implements Emitter<Args0> {
    /** Creates a signal with no owner, which never closes. */
    public MutableSignal0() {
        super(null, null);
    }

    /** Creates a signal of {@code owner}, which is its sender, can block it, and ends its connections by closing. */
    public MutableSignal0(SignalObject owner) {
        super(Checks.notNull(owner, "owner"), null);
    }

    /** Creates a signal with a name for messages and snapshots, and with an owner unless that is null. */
    public MutableSignal0(@Nullable SignalObject owner, String name) {
        super(owner, Checks.notNull(name, "name"));
    }

    /** Calls the slots, as {@link MutableSignal#emit} does. */
    public void emit() {
        emitPacked(Args0.INSTANCE);
    }
}

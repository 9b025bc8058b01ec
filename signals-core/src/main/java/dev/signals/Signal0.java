package dev.signals;

import org.jspecify.annotations.Nullable;

/** A signal of no argument that others can connect to, but not emit. See {@link Signal} and {@link MutableSignal0}. */
public abstract class Signal0 extends Source<Args0, Slot0> {
    Signal0(@Nullable SignalObject owner, @Nullable String name) {
        super(owner, name);
    }

    @Override
    final Slot<Args0> unpacking(Slot0 slot) {
        return args -> slot.run();
    }
}

package dev.signals;

import org.jspecify.annotations.Nullable;

/** The right to listen to a signal of no argument. Its owner keeps the {@link MutableSignal0} and shows this. */
public abstract class Signal0 extends Source<Args0, Slot0> {
    Signal0(@Nullable SignalObject owner, @Nullable String name) {
        super(owner, name);
    }

    @Override
    final Slot<Args0> unpacking(Slot0 slot) {
        return args -> slot.run();
    }
}

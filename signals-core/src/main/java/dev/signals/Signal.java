package dev.signals;

import org.jspecify.annotations.Nullable;

/** The right to listen to a signal of one argument. Its owner keeps the {@link MutableSignal} and shows this. */
public abstract class Signal<T extends @Nullable Object> extends Source<T, Slot<? super T>> {
    Signal(@Nullable SignalObject owner, @Nullable String name) {
        super(owner, name);
    }

    @Override
    final Slot<? super T> unpacking(Slot<? super T> slot) {
        return slot;
    }
}

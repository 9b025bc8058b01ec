package dev.signals;

import org.jspecify.annotations.Nullable;

/** The right to listen to a signal of two arguments. Its owner keeps the {@link MutableSignal2} and shows this. */
public abstract class Signal2<A extends @Nullable Object, B extends @Nullable Object>
        extends Source<Args2<A, B>, Slot2<? super A, ? super B>> {
    Signal2(@Nullable SignalObject owner, @Nullable String name) {
        super(owner, name);
    }

    @Override
    final Slot<Args2<A, B>> unpacking(Slot2<? super A, ? super B> slot) {
        return args -> slot.accept(args.first(), args.second());
    }
}

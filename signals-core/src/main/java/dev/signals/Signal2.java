package dev.signals;

import org.jspecify.annotations.Nullable;

/** A signal of two arguments that others can connect to, but not emit. See {@link Signal} and {@link MutableSignal2}. */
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

package dev.signals;

import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** A signal of two arguments that others can connect to, but not emit. See {@link Signal} and {@link MutableSignal2}. */
@NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
public abstract class Signal2<A extends @Nullable Object, B extends @Nullable Object>
        extends Source<@NonNull Args2<A, B>, @NonNull Slot2<? super A, ? super B>> {
    Signal2(@Nullable SignalObject owner, @Nullable String name) {
        super(owner, name);
    }

    @Override
    final Slot<Args2<A, B>> unpacking(Slot2<? super A, ? super B> slot) {
        return args -> slot.accept(args.first(), args.second());
    }
}

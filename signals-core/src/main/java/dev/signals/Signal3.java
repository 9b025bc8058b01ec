package dev.signals;

import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** A signal of three arguments that others can connect to, but not emit. See {@link Signal} and {@link MutableSignal3}. */
@NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
public abstract class Signal3<A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object>
        extends Source<@NonNull Args3<A, B, C>, @NonNull Slot3<? super A, ? super B, ? super C>> {
    Signal3(@Nullable SignalObject owner, @Nullable String name) {
        super(owner, name);
    }

    @Override
    final Slot<Args3<A, B, C>> unpacking(Slot3<? super A, ? super B, ? super C> slot) {
        return args -> slot.accept(args.first(), args.second(), args.third());
    }
}

package dev.signals;

import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * Lets {@link MutableSignal} be a {@code Signal} of an unmarked {@code T} and an {@code Emitter} of a null-marked one.
 * With a null-marked type argument, Kotlin compiles some listeners to code that throws {@code VerifyError}; with an
 * unmarked one, it would let {@code emitSuspending(null)} through. One class cannot mark its supertypes differently.
 */
@NullUnmarked
abstract class UnmarkedSignal<T extends @Nullable Object> extends Signal<T> {
    UnmarkedSignal(@Nullable SignalObject owner, @Nullable String name) {
        super(owner, name);
    }
}

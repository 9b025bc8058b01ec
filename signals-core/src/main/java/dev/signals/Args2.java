package dev.signals;

import java.util.Objects;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** The arguments of a {@link Signal2} as one value. It destructures in Kotlin. */
public final class Args2<A extends @Nullable Object, B extends @Nullable Object> {
    private final A first;
    private final B second;

    /** Packs the arguments; any may be null. */
    public Args2(A first, B second) {
        this.first = first;
        this.second = second;
    }

    /** The first argument. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public A first() {
        return first;
    }

    /** The second argument. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public B second() {
        return second;
    }

    /** {@link #first}, for Kotlin's destructuring. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public A component1() {
        return first;
    }

    /** {@link #second}, for Kotlin's destructuring. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public B component2() {
        return second;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Args2<?, ?> that
                && Objects.equals(first, that.first)
                && Objects.equals(second, that.second);
    }

    @Override
    public int hashCode() {
        return Objects.hash(first, second);
    }

    @Override
    public String toString() {
        return "(" + first + ", " + second + ")";
    }
}

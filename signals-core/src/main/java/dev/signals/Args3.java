package dev.signals;

import java.util.Objects;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** The arguments of a {@link Signal3} as one value. It destructures in Kotlin. */
public final class Args3<A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object> {
    private final A first;
    private final B second;
    private final C third;

    /** Packs the arguments; any may be null. */
    public Args3(A first, B second, C third) {
        this.first = first;
        this.second = second;
        this.third = third;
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

    /** The third argument. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public C third() {
        return third;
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

    /** {@link #third}, for Kotlin's destructuring. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public C component3() {
        return third;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Args3<?, ?, ?> that
                && Objects.equals(first, that.first)
                && Objects.equals(second, that.second)
                && Objects.equals(third, that.third);
    }

    @Override
    public int hashCode() {
        return Objects.hash(first, second, third);
    }

    @Override
    public String toString() {
        return "(" + first + ", " + second + ", " + third + ")";
    }
}

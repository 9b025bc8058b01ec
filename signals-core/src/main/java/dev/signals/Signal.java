package dev.signals;

import dev.signals.engine.connections.SignalView;
import dev.signals.internal.Checks;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * A signal of one argument that others can connect to, but not emit. A class keeps a {@link MutableSignal} private, and
 * exposes it as this type:
 *
 * <pre>{@code
 * private final MutableSignal<String> saved = new MutableSignal<>();
 *
 * public Signal<String> saved() {
 *     return saved;
 * }
 * }</pre>
 *
 * <h2>Views</h2>
 *
 * <p>{@link #map}, {@link #filter}, {@link #ofType} and {@link #merge} return a view: a signal that is connected to its sources only
 * while it has connections itself. Any thread may call them, and they do not wait.
 *
 * <p>A view emits as part of its source's emit, on that thread, and runs its function once for each value however many
 * slots it has. So the emitter waits for the view's blocking slots and full queues, and gets what its function and its
 * slots throw. When the last source has closed, the view's connections end as if their sender had closed. A view has no
 * owner, so {@link SignalObject#sender} is null in its slots.
 */
@NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
public abstract class Signal<T extends @Nullable Object> extends Source<T, @NonNull Slot<? super T>> {
    Signal(@Nullable SignalObject owner, @Nullable String name) {
        super(owner, name);
    }

    /** Returns a view that emits what {@code function} makes of each value. */
    @SuppressWarnings({"unchecked", "NullAway"}) // The engine passes on this signal's own values.
    @kotlin.internal.LowPriorityInOverloadResolution // Kotlin prefers its null-safe form, if that is imported.
    public final <R extends @Nullable Object> @NonNull Signal<R> map(
            @NonNull Function<? super T, ? extends R> function) {
        Checks.notNull(function, "function");
        return new ViewSignal<>("map", Collections.singletonList(this), value -> function.apply((T) value));
    }

    /** Returns a view that emits the values that pass {@code test}. */
    @SuppressWarnings({"unchecked", "NullAway"}) // The engine passes on this signal's own values.
    public final @NonNull Signal<T> filter(@NonNull Predicate<? super T> test) {
        Checks.notNull(test, "test");
        return new ViewSignal<>(
                "filter", Collections.singletonList(this), value -> test.test((T) value) ? value : SignalView.SKIP);
    }

    /** Returns a view that emits the values that are instances of {@code type}, which null is not. {@code int} means {@code Integer}. */
    public final <R> @NonNull Signal<R> ofType(@NonNull Class<R> type) {
        Class<?> boxed =
                MethodType.methodType(Checks.notNull(type, "type")).wrap().returnType();
        return new ViewSignal<>(
                "filter for " + type.getName(),
                Collections.singletonList(this),
                value -> boxed.isInstance(value) ? value : SignalView.SKIP);
    }

    /** Returns a view that emits the values of all the signals. With none, it is like a signal whose sender has closed. */
    @SafeVarargs
    public static <T extends @Nullable Object> @NonNull Signal<T> merge(
            @NonNull Signal<? extends T> @NonNull ... signals) {
        if (signals == null) {
            throw new NullPointerException("signals must not be null");
        }
        List<Signal<?>> sources = new ArrayList<>();
        for (Signal<? extends T> signal : signals) {
            sources.add(Checks.notNull(signal, "each of signals"));
        }
        return new ViewSignal<>("merge", sources, same -> same);
    }

    @Override
    final Slot<? super T> unpacking(Slot<? super T> slot) {
        return slot;
    }
}

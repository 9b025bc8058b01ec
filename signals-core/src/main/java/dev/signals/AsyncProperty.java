package dev.signals;

import dev.signals.engine.state.ValueNode;
import dev.signals.internal.Checks;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * A property whose value is loaded for a key that is computed from other properties:
 *
 * <pre>{@code
 * MutableProperty<Integer> selected = new MutableProperty<>(1);
 * AsyncProperty<User> user = AsyncProperty.of(window, selected::get, client::fetchUser);
 * user.observe(window, this::show); // Starts the load. Shows Loading, and then Ready or Failed.
 * }</pre>
 *
 * <p>The value always belongs to the present key. Once a set has changed the key, the next read on any thread is {@code
 * Loading}, and the old key's load is cancelled. A load runs only while something observes the property, however indirectly:
 * a plain read starts none. A result, even a failure, is kept until the key changes or {@link #reload} is called.
 */
public final class AsyncProperty<T extends @Nullable Object> extends Property<AsyncValue<T>> {
    final AsyncState<?, T> state;

    AsyncProperty(AsyncState<?, T> state) {
        this.state = state;
    }

    /**
     * Creates a property of {@code owner}. {@code key} is tracked like a computed's function. {@code load} is not tracked; it
     * runs on the owner's loop, or inside the set if the owner has none, and must not block. What either throws gives {@code
     * Failed}. The result is set by the thread that completes the stage; what listeners throw then goes to the error handler.
     *
     * <p>The stage is cancelled when the key changes, the last observer goes, or the owner closes. So pass a copy of a future
     * that others share. After the owner has closed, no load starts.
     */
    @NullUnmarked // With a null-marked T, Kotlin compiles some callers to code that throws VerifyError.
    public static <K extends @Nullable Object, T extends @Nullable Object> @NonNull AsyncProperty<T> of(
            @NonNull SignalObject owner,
            @NonNull Supplier<K> key,
            @NonNull Function<K, ? extends @NonNull CompletionStage<T>> load) {
        return new AsyncProperty<T>(new AsyncState<K, T>(
                SignalObject.nodeOf(owner, "owner"),
                Checks.notNull(key, "key"),
                new StageLoader<K, T>(owner, Checks.notNull(load, "load"))));
    }

    /**
     * Makes the value {@code Loading}, cancels a running load, and loads the present key again as soon as the property is
     * observed. Any thread may call this. Like a set, it joins a batch, runs the listeners, and does not wait for the load.
     */
    public void reload() {
        state.reload();
    }

    @Override
    ValueNode node() {
        return state.shown;
    }

    @Override
    @NullUnmarked
    public @NonNull AsyncValue<T> get() {
        return state.get();
    }

    @Override
    @NullUnmarked
    public @NonNull Signal<AsyncValue<T>> changed() {
        return PropertySignal.of(state.shown);
    }
}

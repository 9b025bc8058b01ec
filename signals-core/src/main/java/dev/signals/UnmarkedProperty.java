package dev.signals;

import dev.signals.engine.state.ValueNode;
import dev.signals.internal.Checks;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * Stands between {@link Property} and {@link MutableProperty}, so that {@code T} is not null-marked on its way out. With a
 * null-marked {@code T}, Kotlin compiles some callers to code that throws {@code VerifyError}. The function type {@code
 * F} comes from the marked subclass, so {@code update} still refuses a function that returns null.
 */
@NullUnmarked
abstract class UnmarkedProperty<T extends @Nullable Object, F extends UnaryOperator<T>> extends Property<T> {
    final @NonNull ValueNode node;

    UnmarkedProperty(@NonNull ValueNode node) {
        this.node = node;
    }

    @Override
    final @NonNull ValueNode node() {
        return node;
    }

    /**
     * Sets the value atomically from the present one, and returns it. If another thread writes first, the function runs
     * again, so it must be pure. Inside a {@link Property#batch}, that may happen when the batch ends, after this method
     * has returned. In all else it is like {@link MutableProperty#set}.
     */
    @SuppressWarnings({"unchecked", "NullAway"}) // Null where T allows it.
    public T update(@NonNull F function) {
        return (T) node.update((UnaryOperator<@Nullable Object>) Checks.notNull(function, "function"));
    }
}

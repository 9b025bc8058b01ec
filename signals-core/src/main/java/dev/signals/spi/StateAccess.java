package dev.signals.spi;

import dev.signals.AsyncProperty;
import dev.signals.AsyncValue;
import dev.signals.Property;
import dev.signals.internal.StateContext;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What adapters need of properties beyond their API. It is apart from {@link Engine} so that a shrinker can drop it. */
public abstract class StateAccess {
    private static volatile @Nullable StateAccess instance;

    /** Marks what {@link Property#effectOwner} returns. */
    public interface EffectOwner {}

    /** For the one implementation, which so makes itself known. */
    @SuppressWarnings({"this-escape", "StaticAssignmentInConstructor"})
    protected StateAccess() {
        instance = this;
    }

    /** The one instance. */
    public static StateAccess instance() {
        if (instance == null) {
            try {
                Class.forName("dev.signals.CoreStateAccess"); // A shrinker follows this call only with a literal name.
            } catch (ClassNotFoundException e) {
                throw new AssertionError("signals-core is incomplete", e);
            }
        }
        return Objects.requireNonNull(instance);
    }

    /** Takes the calling thread out of its batch or effect. Returns what puts it back, or null if it was in none. */
    public static @Nullable Runnable leave() {
        return StateContext.leave();
    }

    /** Creates an asynchronous property. */
    public abstract <K extends @Nullable Object, T extends @Nullable Object> AsyncProperty<T> asyncProperty(
            Supplier<? extends K> key, Loader<K, T> loader);

    /** The property's value, but a failure with a {@code CancellationException} in place of a load that can never end. */
    public abstract <T extends @Nullable Object> Property<AsyncValue<T>> outcomeOf(AsyncProperty<T> property);

    /** Whether two values are the same by the property's own equality. */
    public abstract boolean same(Property<?> property, @Nullable Object old, @Nullable Object fresh);
}

package dev.signals;

import dev.signals.internal.Checks;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The right to set a {@link Property}. Any thread may. Setting emits {@link #changed}, with the waits and exceptions of
 * {@link MutableSignal#emit}; when the owner is closed or blocks its signals, the value changes unannounced.
 */
public final class MutableProperty<T extends @Nullable Object> extends Property<T> {
    /** The properties that the change now spreading on this thread has passed through. */
    private static final ThreadLocal<@Nullable Trail> TRAIL = new ThreadLocal<>();

    private final AtomicReference<T> value;
    private final MutableSignal<T> changed;

    /** Creates a property with no owner. */
    public MutableProperty(T initial) {
        this.value = new AtomicReference<>(initial);
        this.changed = new MutableSignal<>();
    }

    /** Creates a property of {@code owner}, whose closing ends its connections and bindings. */
    public MutableProperty(SignalObject owner, T initial) {
        this.value = new AtomicReference<>(initial);
        this.changed = new MutableSignal<>(owner);
    }

    @Override
    @SuppressWarnings("NullAway") // Null where T allows it.
    public T get() {
        return value.get();
    }

    @Override
    public Signal<T> changed() {
        return changed;
    }

    /** Sets the value, unless it equals the present one. */
    public void set(T next) {
        change(present -> next, null);
    }

    /** Sets the value atomically from the present one, and returns it. Under contention the function runs again. */
    public T update(UnaryOperator<T> function) {
        return change(Checks.notNull(function, "function"), null);
    }

    /** Does {@link #bind(Property, Function)} with the value as it is. */
    public Connection bind(Property<? extends T> source) {
        return bind(source, same -> same);
    }

    /**
     * Sets this property from {@code source}, now and at each change, on the thread that makes the change. It lasts until
     * it is disconnected or either owner closes. A change never comes back to a property that it has passed through, so
     * every cycle of bindings settles.
     */
    public <S extends @Nullable Object> Connection bind(Property<S> source, Function<? super S, ? extends T> convert) {
        Connection binding = follow(Checks.notNull(source, "source"), Checks.notNull(convert, "convert"));
        try {
            if (binding.isConnected()) {
                copy(source, convert, new Trail(source, null));
            }
        } catch (Throwable failure) {
            binding.disconnect();
            throw failure;
        }
        return binding;
    }

    /** Keeps this property and {@code other} equal, starting from the other's value; see {@link #bind(Property, Function)}. */
    public Connection bindBothWays(MutableProperty<T> other) {
        return bindBothWays(other, same -> same, same -> same);
    }

    /** Like {@link #bindBothWays(MutableProperty)}, with a conversion in each direction. */
    public <S extends @Nullable Object> Connection bindBothWays(
            MutableProperty<S> other,
            Function<? super S, ? extends T> fromOther,
            Function<? super T, ? extends S> toOther) {
        Checks.notNull(other, "other");
        Checks.notNull(toOther, "toOther");
        ConnectionGroup both = new ConnectionGroup(true);
        both.add(bind(other, Checks.notNull(fromOther, "fromOther")));
        both.add(other.follow(this, toOther));
        return both;
    }

    private <S extends @Nullable Object> Connection follow(
            Property<S> source, Function<? super S, ? extends T> convert) {
        Slot<S> slot = unused -> copy(source, convert, TRAIL.get());
        SignalObject owner = changed.ownerObject();
        return owner == null
                ? source.changed().connectWith(ConnectOptions.of(ConnectionType.DIRECT), slot)
                : source.changed().connect(owner, ConnectionType.DIRECT, slot);
    }

    private <S extends @Nullable Object> void copy(
            Property<S> source, Function<? super S, ? extends T> convert, @Nullable Trail trail) {
        for (Trail step = trail; step != null; step = step.before) {
            if (step.property == this) {
                return;
            }
        }
        // Another thread's copy may land before ours; whoever writes last must have read last.
        S seen;
        do {
            seen = source.get();
            T next = convert.apply(seen);
            change(present -> next, trail);
        } while (seen != source.get());
    }

    private T change(UnaryOperator<T> function, @Nullable Trail cause) {
        T present;
        T next;
        do {
            present = get();
            next = function.apply(present);
            if (Objects.equals(present, next)) {
                return present;
            }
        } while (!value.compareAndSet(present, next));
        Trail outer = TRAIL.get();
        TRAIL.set(new Trail(this, cause));
        try {
            changed.emit(next);
        } finally {
            TRAIL.set(outer);
        }
        return next;
    }

    private static final class Trail {
        final Property<?> property;
        final @Nullable Trail before;

        Trail(Property<?> property, @Nullable Trail before) {
            this.property = property;
            this.before = before;
        }
    }
}

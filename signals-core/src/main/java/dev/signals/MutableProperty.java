package dev.signals;

import dev.signals.engine.state.LensNode;
import dev.signals.engine.state.PropertyBinding;
import dev.signals.engine.state.SourceNode;
import dev.signals.engine.state.ValueNode;
import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.loop.Loop;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Property} that any thread may set. A class keeps it private, and exposes it as a {@code Property}:
 *
 * <pre>{@code
 * private final MutableProperty<Integer> volume = new MutableProperty<>(this, 5);
 *
 * public Property<Integer> volume() {
 *     return volume;
 * }
 *
 * public void louder() {
 *     volume.update(level -> Math.min(level + 1, 10));
 * }
 * }</pre>
 */
public final class MutableProperty<T extends @Nullable Object> extends UnmarkedProperty<T, UnaryOperator<T>> {
    /** Creates a property with no owner. */
    public MutableProperty(T initial) {
        super(new SourceNode(null, initial, null));
    }

    /** Creates a property of {@code owner}, whose closing ends its bindings and the connections of {@link #changed}. */
    public MutableProperty(SignalObject owner, T initial) {
        super(new SourceNode(SignalObject.nodeOf(owner, "owner"), initial, null));
    }

    @SuppressWarnings("UnusedVariable") // The flag tells this constructor from the one that takes a value.
    private MutableProperty(ValueNode node, boolean ofNode) {
        super(node);
    }

    /**
     * Creates a property that a set does not change if {@code same} accepts the present value and the new one, in that order.
     * That test replaces {@code equals} for the property's listeners and dependants too. It must be pure. It is not asked
     * about an object and itself: setting the very same object is never a change.
     */
    @NullUnmarked
    public static <T extends @Nullable Object> @NonNull MutableProperty<T> withEquality(
            T initial, @NonNull BiPredicate<? super T, ? super T> same) {
        return new MutableProperty<>(new SourceNode(null, initial, Checks.notNull(same, "same")), true);
    }

    /** Like {@link #withEquality(Object, BiPredicate)}, for a property of {@code owner}. */
    @NullUnmarked
    public static <T extends @Nullable Object> @NonNull MutableProperty<T> withEquality(
            @NonNull SignalObject owner, T initial, @NonNull BiPredicate<? super T, ? super T> same) {
        return new MutableProperty<>(
                new SourceNode(SignalObject.nodeOf(owner, "owner"), initial, Checks.notNull(same, "same")), true);
    }

    /**
     * A property for one part of this one's value, with the same owner. It holds no value: it reads as {@code map(get)}, and
     * a set is an atomic {@code update} of this property to {@code with(value, part)}. Both functions must be pure.
     */
    @NullUnmarked
    public <R extends @Nullable Object> @NonNull MutableProperty<R> lens(
            @NonNull Function<? super T, ? extends R> get,
            @NonNull BiFunction<? super T, ? super R, ? extends T> with) {
        return new MutableProperty<>(
                new LensNode(node, Checks.notNull(get, "get"), Checks.notNull(with, "with")), true);
    }

    @Override
    @NullUnmarked // With a null-marked T, Kotlin compiles some callers to code that throws VerifyError.
    @SuppressWarnings({"unchecked", "NullAway"}) // Null where T allows it.
    public T get() {
        return (T) node.get();
    }

    @Override
    @NullUnmarked // As for get.
    public @NonNull Signal<T> changed() {
        return PropertySignal.of(node);
    }

    /**
     * Sets the value, unless it equals the present one. It then emits {@link #changed}, with the waits and exceptions of
     * {@link MutableSignal#emit}, and runs the observers and effects that the change affects. It leaves to another thread
     * those that the other is running at that moment. When the owner is closed or blocks its signals, only the emit is left
     * out.
     *
     * @throws IllegalStateException if called from the function of a computed
     */
    public void set(T next) {
        node.set(next);
    }

    /** Does {@link #bind(Property, Function)} with the value as it is. */
    public Connection bind(Property<? extends T> source) {
        return bind(ConnectionType.DIRECT, source);
    }

    /**
     * Sets this property from {@code source}, now and at each emit of its {@code changed()}, on the thread that emits. It
     * lasts until it is disconnected or either owner closes; neither a {@code set} nor another binding ends it. A change
     * never comes back to a property that it has passed through, so every cycle of bindings settles.
     */
    public <S extends @Nullable Object> Connection bind(Property<S> source, Function<? super S, ? extends T> convert) {
        return bind(ConnectionType.DIRECT, source, convert);
    }

    /** Does {@link #bind(ConnectionType, Property, Function)} with the value as it is. */
    public Connection bind(ConnectionType type, Property<? extends T> source) {
        return bind(type, source, same -> same);
    }

    /**
     * Like {@link #bind(Property, Function)}, through a connection of that type to this property's owner. With {@code
     * AUTO} or {@code QUEUED}, the conversion and the set run on the owner's loop, with the latest value, and the source's
     * setter does not wait for them. The first copy is made at once if the caller is on that loop, and is queued otherwise.
     *
     * @throws IllegalArgumentException for {@code BLOCKING_QUEUED}, or for {@code QUEUED} if this property has no owner
     */
    public <S extends @Nullable Object> Connection bind(
            ConnectionType type, Property<S> source, Function<? super S, ? extends T> convert) {
        PropertyBinding binding = bindingFrom(type, Checks.notNull(source, "source"), convert, "convert");
        return start(type, binding, follow(type, source, binding));
    }

    /** Keeps this property and {@code other} equal, starting from the other's value; see {@link #bind(Property, Function)}. */
    public Connection bindBothWays(MutableProperty<T> other) {
        return bindBothWays(ConnectionType.DIRECT, other);
    }

    /** Like {@link #bindBothWays(MutableProperty)}, with a conversion in each direction. */
    public <S extends @Nullable Object> Connection bindBothWays(
            MutableProperty<S> other,
            Function<? super S, ? extends T> fromOther,
            Function<? super T, ? extends S> toOther) {
        return bindBothWays(ConnectionType.DIRECT, other, fromOther, toOther);
    }

    /**
     * Like {@link #bindBothWays(MutableProperty)}, but each property is set as {@link #bind(ConnectionType, Property,
     * Function)} says: with {@code AUTO} or {@code QUEUED}, on its own owner's loop. If both are set at once, both end
     * with one of the two values.
     */
    public Connection bindBothWays(ConnectionType type, MutableProperty<T> other) {
        return bindBothWays(type, other, same -> same, same -> same);
    }

    /** Like {@link #bindBothWays(ConnectionType, MutableProperty)}, with a conversion in each direction. */
    public <S extends @Nullable Object> Connection bindBothWays(
            ConnectionType type,
            MutableProperty<S> other,
            Function<? super S, ? extends T> fromOther,
            Function<? super T, ? extends S> toOther) {
        PropertyBinding inward = bindingFrom(type, Checks.notNull(other, "other"), fromOther, "fromOther");
        PropertyBinding outward = other.bindingFrom(type, this, toOther, "toOther");
        // Both directions are connected before the first copy, so that a slot's correction of it reaches the
        // other side.
        ConnectionGroup both = new ConnectionGroup(true);
        both.add(follow(type, other, inward));
        both.add(other.follow(type, this, outward));
        return start(type, inward, both);
    }

    @SuppressWarnings("unchecked")
    private PropertyBinding bindingFrom(ConnectionType type, Property<?> source, Function<?, ?> convert, String name) {
        if (Checks.notNull(type, "type") == ConnectionType.BLOCKING_QUEUED) {
            throw new IllegalArgumentException(
                    "A binding cannot be BLOCKING_QUEUED, since a change could wait for its own echo. Use AUTO or QUEUED");
        }
        if (type == ConnectionType.QUEUED && node.owner() == null) {
            throw new IllegalArgumentException("A QUEUED binding sets a property on its owner's loop, but this one has"
                    + " no owner. Create it with new MutableProperty<>(owner, initial), or use AUTO");
        }
        Function<@Nullable Object, @Nullable Object> untyped =
                (Function<@Nullable Object, @Nullable Object>) Checks.notNull(convert, name);
        return new PropertyBinding(source.node(), node, type, untyped);
    }

    private Connection follow(ConnectionType type, Property<?> source, PropertyBinding binding) {
        SignalObject owner = SignalObject.objectOf(node.owner());
        return owner == null
                ? source.changed().connectWith(ConnectOptions.of(ConnectionType.DIRECT), binding)
                : source.changed().connect(owner, type, binding);
    }

    /** Makes or queues the first copy. If that fails, it ends the connection. */
    private Connection start(ConnectionType type, PropertyBinding binding, Connection connection) {
        Runnable firstCopy = () -> {
            if (connection.isConnected()) {
                binding.copyFirst();
            }
        };
        SignalObject owner = SignalObject.objectOf(node.owner());
        Loop loop = owner == null || type == ConnectionType.DIRECT ? null : owner.loop();
        try {
            if (owner == null || loop == null || loop.isCurrent()) {
                firstCopy.run();
            } else {
                owner.invokeLater(firstCopy);
            }
        } catch (Throwable failure) {
            Failures.rethrow(Failures.attempt(failure, connection::disconnect));
        }
        return connection;
    }
}

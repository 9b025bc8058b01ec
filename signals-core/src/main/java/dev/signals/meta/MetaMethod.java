package dev.signals.meta;

import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Describes a signal, a query or a slot. It is immutable. */
public abstract class MetaMethod {
    final List<Shape> parameters;
    final Shape result;
    private final String name;

    MetaMethod(String name, List<Shape> parameters, Shape result) {
        this.name = name;
        this.parameters = parameters;
        this.result = result;
    }

    /** The name, as the source has it. */
    public final String name() {
        return name;
    }

    /** The classes of the parameters. A type variable is its value where a subclass gives one, else its bound. */
    public final List<Class<?>> parameterTypes() {
        return Collections.unmodifiableList(
                parameters.stream().<Class<?>>map(shape -> shape.raw).collect(Collectors.toList()));
    }

    /** The class of a slot's result or of a query's answers; {@code void} for a signal. */
    public final Class<?> returnType() {
        return result.raw;
    }

    /** The name and the parameter types, such as {@code moved(int, List<String>)}, which {@link MetaObject} accepts. */
    public final String signature() {
        return name + parameters.stream().map(Shape::toString).collect(Collectors.joining(", ", "(", ")"));
    }

    /** The {@link #signature}. */
    @Override
    public final String toString() {
        return signature();
    }

    /** Makes ready a call with arguments that fit. Whatever forbids it is thrown now, and not by the call. */
    abstract Supplier<@Nullable Object> prepare(Object target, @Nullable Object[] arguments);

    /** Whether this can be called with the first of the {@code given}. */
    final boolean takesFirstOf(List<Shape> given) {
        for (int i = 0; i < parameters.size(); i++) {
            if (i >= given.size() || !parameters.get(i).accepts(given.get(i))) {
                return false;
            }
        }
        return true;
    }

    final boolean takes(@Nullable Object[] arguments) {
        if (arguments.length != parameters.size()) {
            return false;
        }
        for (int i = 0; i < arguments.length; i++) {
            if (!parameters.get(i).holds(arguments[i])) {
                return false;
            }
        }
        return true;
    }

    /** Refuses what a connect could not foresee: null for a primitive, or a value whose type was erased. */
    final void check(Object target, @Nullable Object[] arguments) {
        if (!takes(arguments)) {
            throw new IllegalArgumentException("Cannot call " + this + " of " + Text.describe(target) + " with "
                    + Lookup.typesOf(arguments) + ". Declare parameters that take every value of the signal");
        }
    }
}

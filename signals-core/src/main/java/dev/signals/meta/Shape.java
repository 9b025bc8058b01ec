package dev.signals.meta;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A type as one class sees it: with the type variables of its supertypes filled in, and wildcards at their bounds. */
final class Shape {
    static final Shape UNKNOWN = new Shape(Object.class, Collections.emptyList(), true);
    static final Shape VOID = of(void.class);

    final Class<?> raw;
    final Class<?> boxed;

    /** Whether erasure has left only a bound, so that values can be checked only as they come. */
    final boolean open;

    private final List<Shape> arguments;

    private Shape(Class<?> raw, List<Shape> arguments, boolean open) {
        this.raw = raw;
        this.boxed = MethodType.methodType(raw).wrap().returnType();
        this.arguments = arguments;
        this.open = open;
    }

    static Shape of(Class<?> type) {
        return new Shape(type, Collections.emptyList(), false);
    }

    static Shape of(Type type, Map<Type, Shape> variables) {
        if (type instanceof ParameterizedType generic) {
            return new Shape((Class<?>) generic.getRawType(), of(generic.getActualTypeArguments(), variables), false);
        } else if (type instanceof WildcardType wildcard) {
            return wildcard.getLowerBounds().length > 0 ? UNKNOWN : of(wildcard.getUpperBounds()[0], variables);
        } else if (type instanceof GenericArrayType array) {
            Shape element = of(array.getGenericComponentType(), variables);
            return new Shape(Array.newInstance(element.raw, 0).getClass(), Collections.emptyList(), element.open);
        } else if (type instanceof TypeVariable<?> variable) {
            Shape known = variables.get(variable);
            if (known != null) {
                return known;
            }
            // Only the bound's class: its arguments may name the variable again.
            Type bound = variable.getBounds()[0];
            Shape erased = of(bound instanceof ParameterizedType generic ? generic.getRawType() : bound, variables);
            return new Shape(erased.raw, Collections.emptyList(), true);
        }
        return of((Class<?>) type);
    }

    static List<Shape> of(Type[] types, Map<Type, Shape> variables) {
        List<Shape> shapes = new ArrayList<>();
        for (Type type : types) {
            shapes.add(of(type, variables));
        }
        return shapes;
    }

    /** What the type variables of this type and of all its supertypes stand for. */
    Map<Type, Shape> variables() {
        Map<Type, Shape> variables = new HashMap<>();
        bind(variables);
        return variables;
    }

    private void bind(Map<Type, Shape> variables) {
        for (int i = 0; i < arguments.size(); i++) {
            variables.put(raw.getTypeParameters()[i], arguments.get(i));
        }
        if (raw.getGenericSuperclass() != null) {
            of(raw.getGenericSuperclass(), variables).bind(variables);
        }
        for (Type face : raw.getGenericInterfaces()) {
            of(face, variables).bind(variables);
        }
    }

    Shape argument(int index) {
        return index < arguments.size() ? arguments.get(index) : UNKNOWN;
    }

    boolean is(Class<?> type) {
        return type.isAssignableFrom(raw);
    }

    /** Whether values of {@code given} may go here. What erasure hides is let through. */
    boolean accepts(Shape given) {
        if (!given.boxed.equals(boxed) && !boxed.isAssignableFrom(given.boxed)) {
            return given.open && given.boxed.isAssignableFrom(boxed);
        }
        Map<Type, Shape> theirs = arguments.isEmpty() ? Collections.emptyMap() : given.variables();
        for (int i = 0; i < arguments.size(); i++) {
            if (!arguments.get(i).accepts(theirs.getOrDefault(raw.getTypeParameters()[i], UNKNOWN))) {
                return false;
            }
        }
        return true;
    }

    boolean holds(@Nullable Object value) {
        return value == null ? !raw.isPrimitive() : boxed.isInstance(value);
    }

    static String typeOf(@Nullable Object value) {
        return value == null ? "null" : simpleName(value.getClass());
    }

    static String simpleName(Class<?> type) {
        return type.getSimpleName().isEmpty() ? type.getName() : type.getSimpleName();
    }

    @Override
    public String toString() {
        return simpleName(raw)
                + (arguments.isEmpty()
                        ? ""
                        : arguments.stream().map(Shape::toString).collect(Collectors.joining(", ", "<", ">")));
    }
}

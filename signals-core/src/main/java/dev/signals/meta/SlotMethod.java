package dev.signals.meta;

import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A method marked {@link Invokable}. */
final class SlotMethod extends MetaMethod {
    final Method method;

    SlotMethod(Method method, Map<Type, Shape> variables) {
        super(
                Members.sourceName(method),
                Shape.of(method.getGenericParameterTypes(), variables),
                Shape.of(method.getGenericReturnType(), variables));
        this.method = method;
    }

    @Override
    Supplier<@Nullable Object> prepare(Object target, @Nullable Object[] arguments) {
        Reflection.open(method);
        return () -> Reflection.call(method, target, arguments);
    }

    /** Whether this, from a subtype, overrides or hides {@code other}. */
    boolean replaces(SlotMethod other) {
        if (!name().equals(other.name())
                || parameters.size() != other.parameters.size()
                || method.getDeclaringClass() == other.method.getDeclaringClass()) {
            return false;
        }
        for (int i = 0; i < parameters.size(); i++) {
            if (parameters.get(i).boxed != other.parameters.get(i).boxed) {
                return false;
            }
        }
        return true;
    }

    boolean suspends() {
        return parameters.stream().anyMatch(shape -> shape.raw.getName().equals("kotlin.coroutines.Continuation"));
    }
}

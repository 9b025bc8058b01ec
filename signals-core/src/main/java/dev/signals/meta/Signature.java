package dev.signals.meta;

import dev.signals.internal.Platform;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A member as somebody named it. */
final class Signature {
    final String name;

    /** Null for a bare name. */
    final @Nullable List<TypeName> parameters;

    Signature(String name, @Nullable List<TypeName> parameters) {
        this.name = name;
        this.parameters = parameters;
    }

    boolean matches(MetaMethod method) {
        return method.name().equals(name)
                && (parameters == null
                        || each(method, (wanted, type) -> wanted.matches(type) || mayBeRenamed(method, type)));
    }

    /**
     * No keep rule can reach a class that appears only as a signal's type argument. A signal has no overloads, so its
     * name is enough to find it, and a slot's parameters are still checked against the class itself.
     */
    private static boolean mayBeRenamed(MetaMethod method, Class<?> parameter) {
        return Platform.isObfuscated()
                && method instanceof SignalMember
                && parameter.getClassLoader() != Object.class.getClassLoader();
    }

    boolean spells(MetaMethod method) {
        return each(method, TypeName::spells);
    }

    private boolean each(MetaMethod method, BiPredicate<TypeName, Class<?>> test) {
        if (parameters == null || parameters.size() != method.parameters.size()) {
            return false;
        }
        for (int i = 0; i < parameters.size(); i++) {
            if (!test.test(parameters.get(i), method.parameters.get(i).raw)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public String toString() {
        return parameters == null
                ? name
                : name + parameters.stream().map(TypeName::toString).collect(Collectors.joining(", ", "(", ")"));
    }
}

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
                        || each(method, (wanted, type) -> wanted.matches(type.raw) || cannotTell(method, type)));
    }

    /**
     * A shrinker may remove a signal's type arguments, and no keep rule can stop it from renaming a class that appears only
     * as one. A signal has no overloads, so its name is enough to find it, and a slot's arguments are still checked.
     */
    private static boolean cannotTell(MetaMethod method, Shape parameter) {
        boolean isErased = parameter.open && parameter.raw == Object.class;
        boolean mayBeRenamed =
                Platform.isObfuscated() && parameter.raw.getClassLoader() != Object.class.getClassLoader();
        return method instanceof SignalMember && (isErased || mayBeRenamed);
    }

    boolean spells(MetaMethod method) {
        return each(method, (wanted, type) -> wanted.spells(type.raw));
    }

    private boolean each(MetaMethod method, BiPredicate<TypeName, Shape> test) {
        if (parameters == null || parameters.size() != method.parameters.size()) {
            return false;
        }
        for (int i = 0; i < parameters.size(); i++) {
            if (!test.test(parameters.get(i), method.parameters.get(i))) {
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

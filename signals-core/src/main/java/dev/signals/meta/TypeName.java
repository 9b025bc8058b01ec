package dev.signals.meta;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** A type as somebody typed it. It is only ever compared with the names of classes that are loaded already. */
final class TypeName {
    private static final Map<String, Class<?>> ALIASES = new HashMap<>();

    static {
        for (Class<?> primitive : new Class<?>[] {
            boolean.class, byte.class, char.class, short.class, int.class, long.class, float.class, double.class
        }) {
            String name = primitive.getName();
            ALIASES.put(name, Shape.of(primitive).boxed);
            ALIASES.put(name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1), Shape.of(primitive).boxed);
        }
        ALIASES.put("Any", Object.class);
    }

    final String name;
    final int dimensions;

    TypeName(String name, int dimensions) {
        this.name = name.replace('$', '.');
        this.dimensions = dimensions;
    }

    boolean matches(Class<?> type) {
        Class<?> element = type;
        int depth = 0;
        for (; element.isArray(); depth++) {
            element = element.getComponentType();
        }
        Class<?> boxed = Shape.of(element).boxed;
        String plain = name.replaceFirst("^kotlin\\.(collections\\.)?", "");
        if (depth == dimensions + 1 && element.isPrimitive() && plain.endsWith("Array")) {
            return ALIASES.get(plain.substring(0, plain.length() - "Array".length())) == boxed;
        }
        return depth == dimensions
                && (ALIASES.get(plain) == boxed
                        || isNameOf(boxed, name)
                        || (boxed.getName().startsWith("java.") && isNameOf(boxed, plain.replace("Mutable", ""))));
    }

    /** Whether it is written just as the class is, which tells {@code int} from {@code Integer}. */
    boolean spells(Class<?> type) {
        return isNameOf(type, toString()) || type.getTypeName().equals(toString());
    }

    static boolean isNameOf(Class<?> type, String name) {
        return !name.isEmpty()
                && (type.getSimpleName().equals(name)
                        || ("." + type.getName().replace('$', '.')).endsWith("." + name.replace('$', '.')));
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(name);
        for (int i = 0; i < dimensions; i++) {
            text.append("[]");
        }
        return text.toString();
    }
}

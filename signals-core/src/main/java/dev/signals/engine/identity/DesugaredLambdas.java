package dev.signals.engine.identity;

import dev.signals.Slot0;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a lambda that D8 or R8 has turned into a class, with a field for each captured value. The class does not say
 * which method it calls, but two instances with the same fields do the same thing.
 */
final class DesugaredLambdas {
    private DesugaredLambdas() {}

    static Object identity(Object lambda) {
        if (SlotIdentity.isKotlinReference(lambda)) {
            return lambda;
        }
        List<@Nullable Object> captured = new ArrayList<>();
        Object lastObject = null;
        int objects = 0;
        try {
            for (Field field : lambda.getClass().getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    field.setAccessible(true);
                    Object value = field.get(lambda);
                    captured.add(value);
                    if (!field.getType().isPrimitive()) {
                        lastObject = value;
                        objects++;
                    }
                }
            }
        } catch (IllegalAccessException | RuntimeException inClosedModule) {
            return lambda;
        }
        // Kotlin wraps a reference in a lambda that captures nothing else, unless it has no parameters. R8 may add one
        // primitive field.
        boolean wraps = objects == 1
                && captured.size() <= 2
                && !(lambda instanceof Slot0)
                && SlotIdentity.isKotlinReference(lastObject);
        return new LambdaIdentity(lambda.getClass(), captured.toArray(), true, wraps ? lastObject : null);
    }
}

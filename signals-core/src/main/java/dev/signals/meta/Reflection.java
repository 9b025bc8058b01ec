package dev.signals.meta;

import dev.signals.internal.Failures;
import dev.signals.internal.JdkOnly;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Reaches members. They are opened at first use, so that a class can be described even where its module is shut. */
final class Reflection {
    private Reflection() {}

    /** Makes a member usable, or says how to. */
    static void open(Member member) {
        try {
            ((AccessibleObject) member).setAccessible(true);
        } catch (RuntimeException refused) {
            if (!refused.getClass().getName().equals("java.lang.reflect.InaccessibleObjectException")) {
                throw refused;
            }
            throw new IllegalArgumentException(Modules.advice(member), refused);
        }
    }

    /** Reads a field, or calls an accessor. */
    static @Nullable Object read(Member member, Object object) {
        open(member);
        try {
            return member instanceof Field field ? field.get(object) : call((Method) member, object);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Reads a field; null if it is out of reach. */
    static @Nullable Object peek(Field field, Object object) {
        try {
            return read(field, object);
        } catch (IllegalArgumentException | SecurityException shut) {
            return null;
        }
    }

    /** Calls a method that has been opened, and throws what it throws, as it is. */
    static @Nullable Object call(Method method, Object object, @Nullable Object... arguments) {
        try {
            return method.invoke(object, arguments);
        } catch (InvocationTargetException e) {
            Failures.rethrow(e.getCause());
            throw new IllegalStateException(e);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Reached only after the module system has refused, so only where there is one. */
    @JdkOnly
    private static final class Modules {
        static String advice(Member member) {
            Class<?> type = member.getDeclaringClass();
            String module = type.getModule().getName();
            String library = Modules.class.getModule().getName();
            return "Cannot reach " + type.getName() + "." + member.getName() + " by name: module " + module
                    + " does not open its package. Add this line to its module-info.java: opens "
                    + type.getPackageName() + (library == null ? "" : " to " + library) + ";";
        }
    }
}

package dev.signals;

import dev.signals.internal.JdkOnly;
import dev.signals.spi.Named;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether two slots are the same. {@code obj::method} written twice makes two unequal objects, but each can
 * describe itself for serialisation, and {@link ObjectOutputStream#replaceObject} is shown that description with no
 * access to the caller's module.
 */
final class SlotIdentity {
    private final String owner;
    private final String method;
    private final @Nullable Object[] captured;

    private SlotIdentity(String owner, String method, @Nullable Object[] captured) {
        this.owner = owner;
        this.method = method;
        this.captured = captured;
    }

    /** Returns an object that equals the result for any same slot. */
    static Object of(Object slot) {
        Object inner = unwrap(slot);
        Object lambda = serializedLambda(inner);
        return lambda == null ? inner : Lambdas.identity(lambda);
    }

    static Predicate<Link> matcher(Object slot) {
        Object identity = of(slot);
        return link -> link.original() == slot || identity.equals(link.identity());
    }

    /** Names a slot for a message, without running its code. */
    static String describe(@Nullable Object slot) {
        if (slot == null) {
            return "a slot";
        }
        Object inner = unwrap(slot);
        if (inner instanceof Connectable || inner instanceof Named) {
            return inner.toString();
        }
        Object lambda = serializedLambda(inner);
        String method = lambda == null ? null : Lambdas.methodName(lambda);
        String type = inner.getClass().getName();
        int generated = type.indexOf("$$");
        return method != null ? method : generated < 0 ? type : "a lambda in " + type.substring(0, generated);
    }

    private static Object unwrap(Object slot) {
        return slot instanceof ShortSlot<?, ?, ?> adapter ? unwrap(adapter.original) : slot;
    }

    private static @Nullable Object serializedLambda(Object slot) {
        if (!(slot instanceof Serializable) || !slot.getClass().isSynthetic()) {
            return null;
        }
        try (Peek peek = new Peek()) {
            peek.writeObject(slot);
            return peek.seen != null && peek.seen.getClass().getName().equals("java.lang.invoke.SerializedLambda")
                    ? peek.seen
                    : null;
        } catch (IOException | LinkageError notDescribable) {
            return null;
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof SlotIdentity that)
                || !owner.equals(that.owner)
                || !method.equals(that.method)
                || captured.length != that.captured.length) {
            return false;
        }
        for (int i = 0; i < captured.length; i++) {
            Object mine = captured[i];
            // Two equal lists are two receivers; only a captured primitive comes in a new box each time.
            if (mine != that.captured[i] && !(isBox(mine) && Objects.equals(mine, that.captured[i]))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isBox(@Nullable Object value) {
        return (value instanceof Number || value instanceof Character)
                && value.getClass().getName().startsWith("java.lang.");
    }

    @Override
    public int hashCode() {
        return method.hashCode();
    }

    /** Stops at the first object, so nothing that the slot captured is visited. */
    private static final class Peek extends ObjectOutputStream {
        @Nullable
        Object seen;

        Peek() throws IOException {
            super(new ByteArrayOutputStream());
            enableReplaceObject(true);
        }

        @Override
        protected @Nullable Object replaceObject(Object object) {
            seen = object;
            return null;
        }
    }

    @JdkOnly
    private static final class Lambdas {
        static Object identity(Object serialized) {
            SerializedLambda lambda = (SerializedLambda) serialized;
            if (wrapsKotlinReference(lambda)) {
                return lambda.getCapturedArg(0);
            }
            Object[] captured = new Object[lambda.getCapturedArgCount()];
            Arrays.setAll(captured, lambda::getCapturedArg);
            String proxied = proxiedByKotlin(lambda);
            if (proxied != null) {
                return new SlotIdentity("", proxied, captured);
            }
            String signature = lambda.getImplMethodSignature();
            String method = lambda.getImplMethodName() + signature.substring(0, signature.indexOf(')') + 1);
            return new SlotIdentity(isOverridable(lambda) ? "" : lambda.getImplClass(), method, captured);
        }

        /** Kotlin wraps {@code obj::method} anew at each call site, in a method of erased parameters. The reference has equals. */
        private static boolean wrapsKotlinReference(SerializedLambda lambda) {
            Object only = lambda.getCapturedArgCount() == 1 ? lambda.getCapturedArg(0) : null;
            Class<?> base = only == null ? null : only.getClass().getSuperclass();
            return base != null
                    && base.getName().matches("kotlin\\.jvm\\.internal\\.\\w*Reference\\w*")
                    && lambda.getImplMethodSignature()
                            .matches("\\(Lkotlin/jvm/functions/Function\\d;(Ljava/lang/Object;)*\\).*");
        }

        /** Where it need not wrap, as for no arguments, Kotlin may call a method per site, named {@code caller$target$3}. */
        private static @Nullable String proxiedByKotlin(SerializedLambda lambda) {
            String name = lambda.getImplMethodName().replaceFirst("(\\$\\d+)+$", "");
            String target = name.substring(name.lastIndexOf('$') + 1);
            boolean proxy = lambda.getImplMethodKind() == MethodHandleInfo.REF_invokeStatic
                    && lambda.getImplClass().equals(lambda.getCapturingClass())
                    && name.indexOf('$') > 0
                    && !name.startsWith("lambda$")
                    && !target.equals("lambda");
            return proxy ? target : null;
        }

        /** Such a method of one object is the same, whichever of the object's types it was named through. */
        private static boolean isOverridable(SerializedLambda lambda) {
            int kind = lambda.getImplMethodKind();
            boolean virtual =
                    kind == MethodHandleInfo.REF_invokeVirtual || kind == MethodHandleInfo.REF_invokeInterface;
            if (!virtual
                    || lambda.getCapturedArgCount() != 1
                    || lambda.getImplMethodName().startsWith("lambda$")) {
                return false;
            }
            // A private method is called virtually too, and can only be named from its own top-level class.
            String declaring = lambda.getImplClass().replace('/', '.');
            if (!topLevel(lambda.getImplClass()).equals(topLevel(lambda.getCapturingClass()))) {
                return true;
            }
            for (Class<?> type = lambda.getCapturedArg(0).getClass(); type != null; type = type.getSuperclass()) {
                if (type.getName().equals(declaring)) {
                    for (Method method : type.getDeclaredMethods()) {
                        if (method.getName().equals(lambda.getImplMethodName())
                                && Modifier.isPrivate(method.getModifiers())) {
                            return false;
                        }
                    }
                }
            }
            return true;
        }

        private static String topLevel(String className) {
            int nested = className.indexOf('$');
            return nested < 0 ? className : className.substring(0, nested);
        }

        /** Returns null for a lambda expression, whose method has a generated name. */
        static @Nullable String methodName(Object serialized) {
            SerializedLambda lambda = (SerializedLambda) serialized;
            String name = lambda.getImplMethodName();
            return name.contains("lambda$") ? null : lambda.getImplClass().replace('/', '.') + "::" + name;
        }
    }
}

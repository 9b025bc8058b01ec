package dev.signals.engine.identity;

import dev.signals.internal.JdkOnly;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads what javac and kotlinc make of a method reference. It is loaded only where a slot has described itself. */
@JdkOnly
final class MethodReferences {
    private MethodReferences() {}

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
        boolean virtual = kind == MethodHandleInfo.REF_invokeVirtual || kind == MethodHandleInfo.REF_invokeInterface;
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

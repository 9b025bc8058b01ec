package dev.signals.engine.identity;

import dev.signals.internal.JdkOnly;
import dev.signals.internal.Platform;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Reads the {@link SerializedLambda} of a lambda or method reference that javac or kotlinc compiled. */
@JdkOnly
final class MethodReferences {
    private MethodReferences() {}

    static Object identity(Object description) {
        SerializedLambda lambda = (SerializedLambda) description;
        Object[] captured = new Object[lambda.getCapturedArgCount()];
        for (int i = 0; i < captured.length; i++) {
            captured[i] = lambda.getCapturedArg(i);
        }
        boolean wrapper = wrapsKotlinFunction(lambda);
        if (wrapper && SlotIdentity.isKotlinReference(captured[0])) {
            return captured[0];
        }
        String proxied = proxiedByKotlin(lambda);
        if (proxied != null) {
            return new LambdaIdentity(proxied, captured, false, null);
        }
        String method = lambda.getImplMethodName() + parameters(lambda.getImplMethodSignature());
        String code = isOverridable(lambda) ? method : lambda.getImplClass() + "." + method;
        // Obfuscation erases the names by which Kotlin's proxies are recognised.
        boolean mayBeProxy = Platform.isObfuscated() && isStaticInCapturingClass(lambda);
        return new LambdaIdentity(code, captured, wrapper || mayBeProxy, null);
    }

    /** Returns null for a lambda expression, whose method has a generated name. */
    static @Nullable String methodName(Object description) {
        SerializedLambda lambda = (SerializedLambda) description;
        String name = lambda.getImplMethodName();
        return name.contains("lambda$") ? null : lambda.getImplClass().replace('/', '.') + "::" + name;
    }

    /**
     * Kotlin passes a function as a slot through a new method at each call site. That method takes the function as its
     * {@code FunctionN} interface, and then the slot's arguments as {@code Object}.
     */
    private static boolean wrapsKotlinFunction(SerializedLambda lambda) {
        Object only = lambda.getCapturedArgCount() == 1 ? lambda.getCapturedArg(0) : null;
        if (only == null || !isStaticInCapturingClass(lambda)) {
            return false;
        }
        String arguments = parameters(lambda.getFunctionalInterfaceMethodSignature());
        for (Class<?> face : only.getClass().getInterfaces()) {
            String name = face.getName().replace('.', '/');
            if ((Platform.isObfuscated() || name.startsWith("kotlin/jvm/functions/"))
                    && parameters(lambda.getImplMethodSignature()).equals("(L" + name + ";" + arguments.substring(1))) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns the target's name if this is a proxy. Where Kotlin needs no function object, as for a slot of no
     * arguments, it may generate a method for each call site, named {@code caller$target$3}.
     */
    private static @Nullable String proxiedByKotlin(SerializedLambda lambda) {
        String name = lambda.getImplMethodName().replaceFirst("(\\$\\d+)+$", "");
        String target = name.substring(name.lastIndexOf('$') + 1);
        boolean proxy = isStaticInCapturingClass(lambda)
                && name.indexOf('$') > 0
                && !name.startsWith("lambda$")
                && !target.equals("lambda");
        return proxy ? target : null;
    }

    private static boolean isStaticInCapturingClass(SerializedLambda lambda) {
        return lambda.getImplMethodKind() == MethodHandleInfo.REF_invokeStatic
                && lambda.getImplClass().equals(lambda.getCapturingClass());
    }

    /** An overridable method of one object is the same, whichever of the object's types it was named through. */
    private static boolean isOverridable(SerializedLambda lambda) {
        int kind = lambda.getImplMethodKind();
        boolean virtual = kind == MethodHandleInfo.REF_invokeVirtual || kind == MethodHandleInfo.REF_invokeInterface;
        return virtual
                && lambda.getCapturedArgCount() == 1
                && !lambda.getImplMethodName().startsWith("lambda$")
                && !isPrivate(lambda);
    }

    /** A private method is called virtually too. */
    private static boolean isPrivate(SerializedLambda lambda) {
        // It can be named only within its own top-level class, which obfuscated names no longer show.
        if (!Platform.isObfuscated() && !topLevel(lambda.getImplClass()).equals(topLevel(lambda.getCapturingClass()))) {
            return false;
        }
        String declaring = lambda.getImplClass().replace('/', '.');
        for (Class<?> type = lambda.getCapturedArg(0).getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals(declaring)) {
                for (Method method : type.getDeclaredMethods()) {
                    if (method.getName().equals(lambda.getImplMethodName())
                            && descriptor(method).equals(lambda.getImplMethodSignature())) {
                        return Modifier.isPrivate(method.getModifiers());
                    }
                }
            }
        }
        return false;
    }

    private static String descriptor(Method method) {
        return MethodType.methodType(method.getReturnType(), method.getParameterTypes())
                .toMethodDescriptorString();
    }

    private static String parameters(String descriptor) {
        return descriptor.substring(0, descriptor.indexOf(')') + 1);
    }

    private static String topLevel(String className) {
        int nested = className.indexOf('$');
        return nested < 0 ? className : className.substring(0, nested);
    }
}

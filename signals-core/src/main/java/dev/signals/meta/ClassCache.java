package dev.signals.meta;

import dev.signals.internal.JdkOnly;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * One value for each class, which keeps no class loader alive although the value refers to its class.
 *
 * <p>A class that outlives the library goes in a plain map: a {@link ClassValue} would hang the library's own loader on
 * it. Any other class holds its value itself; Android cannot do that, and there the value is held weakly.
 */
final class ClassCache<V> {
    private final Map<Class<?>, V> lasting = new ConcurrentHashMap<>();
    private final Function<Class<?>, V> compute;
    private final Function<Class<?>, V> passing;

    ClassCache(Function<Class<?>, V> compute, boolean useClassValue) {
        this.compute = compute;
        this.passing = useClassValue ? InClass.over(compute) : weakly(compute);
    }

    static boolean hasClassValue() {
        try {
            Class.forName("java.lang.ClassValue");
            return true;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }

    V get(Class<?> type) {
        V known = lasting.get(type);
        if (known != null) {
            return known;
        }
        return outlivesLibrary(type) ? lasting.computeIfAbsent(type, compute) : passing.apply(type);
    }

    private static boolean outlivesLibrary(Class<?> type) {
        // A hidden class, whose name has a slash, can be unloaded before its loader.
        if (type.getName().indexOf('/') >= 0) {
            return false;
        }
        ClassLoader loader = ClassCache.class.getClassLoader();
        while (loader != null && loader != type.getClassLoader()) {
            loader = loader.getParent();
        }
        return loader == type.getClassLoader();
    }

    private static <V> Function<Class<?>, V> weakly(Function<Class<?>, V> compute) {
        Map<Class<?>, WeakReference<V>> values = new WeakHashMap<>();
        return type -> {
            V value;
            synchronized (values) {
                WeakReference<V> known = values.get(type);
                value = known == null ? null : known.get();
            }
            if (value == null) {
                value = compute.apply(type);
                synchronized (values) {
                    values.put(type, new WeakReference<>(value));
                }
            }
            return value;
        };
    }

    @JdkOnly
    private static final class InClass<V> extends ClassValue<V> {
        private final Function<Class<?>, V> compute;

        private InClass(Function<Class<?>, V> compute) {
            this.compute = compute;
        }

        static <V> Function<Class<?>, V> over(Function<Class<?>, V> compute) {
            return new InClass<>(compute)::get;
        }

        @Override
        protected V computeValue(Class<?> type) {
            return compute.apply(type);
        }
    }
}

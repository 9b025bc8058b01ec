package dev.signals.internal;

import org.jspecify.annotations.Nullable;

/** Detects what this runtime offers beyond Android API 26, and whether a shrinker has processed the library. */
public final class Platform {
    static final boolean HAS_MANAGEMENT = find("java.lang.management.ManagementFactory") != null;
    static final boolean MANY_CORES = Runtime.getRuntime().availableProcessors() > 1;
    static final boolean HAS_JFR = find("jdk.jfr.FlightRecorder") != null;

    private static final boolean HAS_SPIN_HINT = hasSpinHint();
    private static final @Nullable Class<?> VIRTUAL_THREAD = find("java.lang.VirtualThread");

    private Platform() {}

    /** Returns whether the library's classes have been renamed, in which case the program's probably have been too. */
    public static boolean isObfuscated() {
        return !Platform.class.getName().endsWith(".Platform");
    }

    /** Returns false on a virtual thread, where a spin would keep the carrier from the thread that it waits for. */
    static boolean maySpin() {
        return Thread.currentThread().getClass() != VIRTUAL_THREAD;
    }

    @JdkOnly
    static void spinHint() {
        if (HAS_SPIN_HINT) {
            Thread.onSpinWait();
        }
    }

    /**
     * Loads and initialises a class now, so that its first use needs little stack. A shrinker does not follow this call
     * and may remove the initialiser, so nothing may depend on its effects.
     */
    public static void initialise(Class<?> type) {
        try {
            Class.forName(type.getName(), true, type.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }

    private static boolean hasSpinHint() {
        try {
            return Thread.class.getMethod("onSpinWait").getParameterCount() == 0;
        } catch (NoSuchMethodException absent) {
            return false;
        }
    }

    private static @Nullable Class<?> find(String name) {
        try {
            return Class.forName(name, false, Platform.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError absent) {
            return null;
        }
    }
}

package dev.signals.internal;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What this runtime offers beyond Android API 26. */
public final class Platform {
    static final boolean HAS_MANAGEMENT = find("java.lang.management.ManagementFactory") != null;
    static final boolean MANY_CORES = Runtime.getRuntime().availableProcessors() > 1;
    static final boolean HAS_JFR = find("jdk.jfr.FlightRecorder") != null;

    private static final boolean HAS_SPIN_HINT = hasSpinHint();
    private static final @Nullable Class<?> VIRTUAL_THREAD = find("java.lang.VirtualThread");

    private Platform() {}

    /** A virtual thread that spins would take its carrier from the thread it waits for. */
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
     * Makes every thread's plain writes so far visible to the caller, and the caller's to them. HotSpot and ART stop
     * each thread to take its stack, which is a full fence there; so a rare caller pays, and hot paths need none.
     */
    public static void fenceAllThreads() {
        Map<Thread, StackTraceElement[]> unused = Thread.getAllStackTraces();
    }

    /** Runs the static initialiser of {@code type} now. */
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

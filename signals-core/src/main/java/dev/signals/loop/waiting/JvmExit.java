package dev.signals.loop.waiting;

import dev.signals.internal.LockInspector;
import dev.signals.loop.DeliveryException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the thread that has called {@code System.exit}. That call waits for the shutdown hooks and never returns, so a
 * hook that waited for that thread's loop would keep the JVM from ending.
 */
public final class JvmExit {
    private JvmExit() {}

    /** Returns the exiting thread that {@code target}, a {@link WaitTarget} or a thread, cannot run without, or null. */
    public static @Nullable Thread findExitingThread(@Nullable Object target) {
        if (!hasBegun()) {
            return null;
        }
        if (target instanceof Thread thread) {
            return exitingBlockerOf(thread);
        }
        for (WaitTarget loop = target instanceof WaitTarget own ? own : null; loop != null; loop = loop.host()) {
            Thread thread = loop.thread();
            Thread exiting = thread == null ? null : exitingBlockerOf(thread);
            if (exiting != null) {
                return exiting;
            }
        }
        return null;
    }

    /** The failure for something that {@code exiting} keeps from ever running. */
    public static DeliveryException neverRuns(Object what, Thread exiting) {
        return new DeliveryException(
                "Thread '" + exiting.getName() + "' has called System.exit, which never returns, so " + what
                        + " cannot go on. Call System.exit from a thread that runs no loop");
    }

    /** The runtime refuses changes to its hooks once it is shutting down, and has no other way to tell. */
    private static boolean hasBegun() {
        try {
            Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException shuttingDown) {
            return true;
        } catch (SecurityException forbidden) {
            return false;
        }
    }

    /** Returns the thread itself if it is exiting, or an exiting thread whose lock it waits for, directly or not. */
    @SuppressWarnings("deprecation") // threadId() needs JDK 19.
    private static @Nullable Thread exitingBlockerOf(Thread thread) {
        if (isExiting(thread)) {
            return thread;
        }
        Set<Long> owners = new HashSet<>();
        LockInspector.Blocked lock = LockInspector.inspect(thread.getId());
        while (lock != null && owners.add(lock.ownerId)) {
            lock = LockInspector.inspect(lock.ownerId);
        }
        if (!owners.isEmpty()) {
            for (Thread other : Thread.getAllStackTraces().keySet()) {
                if (owners.contains(other.getId()) && isExiting(other)) {
                    return other;
                }
            }
        }
        return null;
    }

    private static boolean isExiting(Thread thread) {
        for (StackTraceElement frame : thread.getStackTrace()) {
            if (frame.getClassName().equals("java.lang.Runtime")
                    && frame.getMethodName().equals("exit")) {
                return true;
            }
        }
        return false;
    }
}

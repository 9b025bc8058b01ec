package dev.signals.internal;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import org.jspecify.annotations.Nullable;

/** Asks the JVM which lock a thread waits for, and who holds it. */
public final class LockInspector {
    private LockInspector() {}

    /** A thread that is blocked until another thread releases a lock. */
    public static final class Blocked {
        public final String thread;
        public final String lock;
        public final long ownerId;

        Blocked(String thread, String lock, long ownerId) {
            this.thread = thread;
            this.lock = lock;
            this.ownerId = ownerId;
        }
    }

    /** Returns null if the thread is not waiting for an owned lock, waits with a timeout, or the runtime has no JMX. */
    public static @Nullable Blocked inspect(long threadId) {
        return Platform.HAS_MANAGEMENT ? Jdk.inspect(threadId) : null;
    }

    @JdkOnly
    private static final class Jdk {
        static @Nullable Blocked inspect(long threadId) {
            ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(threadId);
            if (info == null || info.getLockOwnerId() <= 0 || info.getLockOwnerId() == threadId) {
                return null;
            }
            Thread.State state = info.getThreadState();
            return state == Thread.State.BLOCKED || state == Thread.State.WAITING
                    ? new Blocked(info.getThreadName(), info.getLockName(), info.getLockOwnerId())
                    : null;
        }
    }
}

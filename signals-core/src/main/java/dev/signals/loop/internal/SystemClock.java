package dev.signals.loop.internal;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.internal.Headroom;
import dev.signals.loop.LoopClock;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Real time, on one shared thread that ends soon after its last alarm. */
public final class SystemClock implements LoopClock {
    public static final SystemClock INSTANCE = new SystemClock();

    private SystemClock() {}

    @Override
    public Alarm after(Duration delay, Runnable action) {
        long nanos = Checks.nanos(Checks.notNegative(delay, "delay"));
        Headroom.require();
        return alarm(Shared.TIMER.schedule(guarded(action), nanos, TimeUnit.NANOSECONDS));
    }

    @Override
    public Alarm every(Duration period, Runnable action) {
        long nanos = Checks.nanos(Checks.positive(period, "period"));
        Headroom.require();
        return alarm(Shared.TIMER.scheduleAtFixedRate(guarded(action), nanos, nanos, TimeUnit.NANOSECONDS));
    }

    private static Alarm alarm(Future<?> scheduled) {
        return () -> {
            Headroom.require();
            scheduled.cancel(false);
        };
    }

    /** The executor would keep a failure to itself. */
    private static Runnable guarded(Runnable action) {
        Checks.notNull(action, "action");
        return () -> {
            try {
                action.run();
            } catch (Throwable failure) {
                Failures.reportUncaught(failure, "an alarm of the system clock");
            }
        };
    }

    /** Before JDK 24, a thread made without privilege remembers the class loaders of all its maker's callers. */
    @SuppressWarnings("removal")
    private static Thread newThread(Runnable task) {
        try {
            return AccessController.doPrivileged((PrivilegedAction<Thread>) () -> new Thread(task, "signals-clock"));
        } catch (LinkageError removed) {
            return new Thread(task, "signals-clock");
        }
    }

    private static final class Shared {
        static final ScheduledThreadPoolExecutor TIMER = new ScheduledThreadPoolExecutor(1, task -> {
            Thread thread = newThread(task);
            thread.setDaemon(true);
            thread.setContextClassLoader(null);
            return thread;
        });

        static {
            TIMER.setRemoveOnCancelPolicy(true);
            TIMER.setKeepAliveTime(1, TimeUnit.SECONDS);
            TIMER.allowCoreThreadTimeOut(true);
        }
    }
}

package dev.signals.loop.internal;

import dev.signals.internal.Checks;
import dev.signals.internal.Headroom;
import dev.signals.internal.HelperThreads;
import dev.signals.loop.LoopClock;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Real time. One shared thread keeps the time, and ends soon after its last alarm. It runs no action itself, but passes
 * each to the {@link AlarmRunner}, so nothing that a user does can make it late.
 */
public final class SystemClock implements LoopClock {
    public static final SystemClock INSTANCE = new SystemClock();

    private SystemClock() {}

    static ScheduledExecutorService timer() {
        return Shared.TIMER;
    }

    @Override
    public Alarm after(Duration delay, Runnable action) {
        long nanos = Checks.nanos(Checks.notNegative(delay, "delay"));
        SystemAlarm alarm = new SystemAlarm(action);
        Headroom.require();
        alarm.scheduled = timer().schedule(alarm::fallDue, nanos, TimeUnit.NANOSECONDS);
        return alarm;
    }

    @Override
    public Alarm every(Duration period, Runnable action) {
        long nanos = Checks.nanos(Checks.positive(period, "period"));
        SystemAlarm alarm = new SystemAlarm(action);
        Headroom.require();
        alarm.scheduled = timer().scheduleAtFixedRate(alarm::fallDue, nanos, nanos, TimeUnit.NANOSECONDS);
        return alarm;
    }

    /** An alarm's action never overlaps itself. However often it falls due while it runs, it runs once more. */
    private static final class SystemAlarm implements Alarm, Runnable {
        /** The action runs with the class loader of the thread that set the alarm. */
        private final WeakReference<@Nullable ClassLoader> loader =
                new WeakReference<>(Thread.currentThread().getContextClassLoader());

        /** Null once cancelled. */
        private volatile @Nullable Runnable action;

        volatile @Nullable Future<?> scheduled;

        // Guarded by this.
        private boolean queuedOrRunning;
        private boolean dueAgain;

        SystemAlarm(Runnable action) {
            this.action = Checks.notNull(action, "action");
        }

        void fallDue() {
            synchronized (this) {
                if (queuedOrRunning) {
                    dueAgain = true;
                    return;
                }
                queuedOrRunning = true;
            }
            AlarmRunner.add(this);
        }

        @Override
        public void run() {
            Runnable set = action;
            if (set != null) {
                HelperThreads.runWith(loader.get(), set);
            }
            synchronized (this) {
                queuedOrRunning = dueAgain;
                dueAgain = false;
                if (!queuedOrRunning) {
                    return;
                }
            }
            AlarmRunner.add(this);
        }

        @Override
        public void cancel() {
            Headroom.require();
            action = null;
            Future<?> future = scheduled;
            if (future != null) {
                future.cancel(false);
            }
        }
    }

    /** Holds the timer, so that a program without alarms never creates it. */
    private static final class Shared {
        static final ScheduledThreadPoolExecutor TIMER =
                new ScheduledThreadPoolExecutor(1, body -> HelperThreads.newThread("signals-clock", true, body));

        static {
            TIMER.setRemoveOnCancelPolicy(true);
            TIMER.setKeepAliveTime(1, TimeUnit.SECONDS);
            TIMER.allowCoreThreadTimeOut(true);
        }
    }
}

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
        return new SystemAlarm(action, 0).start(Checks.nanos(Checks.notNegative(delay, "delay")));
    }

    @Override
    public Alarm every(Duration period, Runnable action) {
        long nanos = Checks.nanos(Checks.positive(period, "period"));
        return new SystemAlarm(action, nanos).start(nanos);
    }

    /**
     * A repeating alarm is set again only when its action has run, and skips the periods that it has missed. So it never
     * overlaps itself, and however short its period, it waits its turn behind the other alarms that are due.
     */
    private static final class SystemAlarm implements Alarm, Runnable {
        /** The action runs with the class loader of the thread that set the alarm. */
        private final WeakReference<@Nullable ClassLoader> loader =
                new WeakReference<>(Thread.currentThread().getContextClassLoader());

        /** Zero if it rings once. */
        private final long period;

        /** Null once cancelled. */
        private volatile @Nullable Runnable action;

        // Guarded by this.
        private @Nullable Future<?> scheduled;
        private long due;

        SystemAlarm(Runnable action, long period) {
            this.action = Checks.notNull(action, "action");
            this.period = period;
        }

        synchronized Alarm start(long delay) {
            Headroom.require();
            due = System.nanoTime() + delay;
            ringAfter(delay);
            return this;
        }

        private void ringAfter(long delay) {
            scheduled = timer().schedule(() -> AlarmRunner.add(this), delay, TimeUnit.NANOSECONDS);
        }

        @Override
        public void run() {
            Runnable set = action;
            if (set != null) {
                HelperThreads.runWith(loader.get(), set);
            }
            if (period > 0) {
                repeat();
            }
        }

        private synchronized void repeat() {
            if (action != null) {
                long now = System.nanoTime();
                due += Math.max(1, (now - due) / period) * period;
                ringAfter(due - now);
            }
        }

        @Override
        public synchronized void cancel() {
            Headroom.require();
            action = null;
            if (scheduled != null) {
                scheduled.cancel(false);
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

package dev.signals.loop.internal;

import dev.signals.internal.Failures;
import dev.signals.loop.LoopClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The running timers of one loop. An alarm of the system clock keeps its timer alive, and with it the application's class
 * loader, so the timers must hear when their loop stops. A loop that can stop unnoticed is checked every second.
 */
public final class LoopTimers {
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);

    /** Those that have timers and need checking. Also the lock for {@link #checking}. */
    private static final Set<LoopTimers> CHECKED = new LinkedHashSet<>();

    private static boolean checking;

    private final LoopCore loop;
    private final Set<Timer> timers = new LinkedHashSet<>();

    /** Guarded by this: whether it is among the {@link #CHECKED}. */
    private boolean checked;

    /** A running timer. */
    public interface Timer {
        /** Called under no lock when the loop may have closed, or its thread has finished or started. */
        void loopChanged();
    }

    LoopTimers(LoopCore loop) {
        this.loop = loop;
    }

    /** Adds a timer that next ticks after {@code delay}. The caller then looks at the loop, so no change is missed. */
    public synchronized void add(Timer timer, Duration delay) {
        timers.add(timer);
        // A timer that ticks before the next check finds out for itself.
        if (!checked && loop.canStopUnnoticed() && delay.compareTo(CHECK_INTERVAL) > 0) {
            synchronized (CHECKED) {
                CHECKED.add(this);
                checkLater();
            }
            checked = true;
        }
    }

    public synchronized void remove(Timer timer) {
        if (timers.remove(timer) && timers.isEmpty() && checked) {
            checked = false;
            synchronized (CHECKED) {
                CHECKED.remove(this);
            }
        }
    }

    void loopChanged() {
        List<Timer> all;
        synchronized (this) {
            all = new ArrayList<>(timers);
        }
        all.forEach(Timer::loopChanged);
    }

    private static void checkLater() {
        if (!checking && !CHECKED.isEmpty()) {
            LoopClock.system().after(CHECK_INTERVAL, LoopTimers::checkAll);
            checking = true;
        }
    }

    private static void checkAll() {
        List<LoopTimers> all;
        synchronized (CHECKED) {
            all = new ArrayList<>(CHECKED);
            checking = false;
            checkLater();
        }
        Throwable failure = null;
        for (LoopTimers each : all) {
            failure = Failures.attempt(failure, each::check);
        }
        Failures.rethrow(failure);
    }

    // Not private: D8 3.3 miscompiles some references to private methods.
    void check() {
        if (loop.checkRunning() != null || loop.isClosed()) {
            loopChanged();
        }
    }
}

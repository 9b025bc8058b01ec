package dev.signals.loop;

import dev.signals.loop.internal.SystemClock;
import java.time.Duration;

/**
 * The source of time for a loop's timers, throttles and debounces, and for timeouts that block no thread. An alarm may
 * ring on any thread; the library's alarms only post to a loop.
 */
public interface LoopClock {
    /**
     * Real time. Its daemon threads exist only while alarms are set. An action runs with the context class loader of the
     * thread that set its alarm, and a slow one does not hold up the others. If a repeating alarm falls due several times
     * while its action runs, the action runs once more.
     */
    static LoopClock system() {
        return SystemClock.INSTANCE;
    }

    /** Runs {@code action} once after {@code delay}, and never within this call. */
    Alarm after(Duration delay, Runnable action);

    /** Runs {@code action} after each {@code period}, without drift, and never within this call. */
    Alarm every(Duration period, Runnable action);

    /** An action that is set to run. */
    @FunctionalInterface
    interface Alarm {
        /** Stops the action from running again and releases it. Any thread may call this, more than once. */
        void cancel();
    }
}

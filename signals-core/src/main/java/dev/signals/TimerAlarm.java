package dev.signals;

import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Checks;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.LoopTimers;
import dev.signals.spi.TimeSource;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The alarm of one start of a {@link SignalTimer}. The system clock outlives every application, and keeps what its alarms
 * refer to. So on that clock the alarm is set only while the timer's loop can run: it is taken back while a {@link
 * LoopThread} is stopped, and the subclass is told when the loop has closed.
 */
abstract class TimerAlarm implements LoopTimers.Timer {
    final Duration interval;
    final boolean repeats;
    final LoopClock clock;
    private final ObjectNode timer;
    private final long intervalNanos;
    private volatile LoopClock.@Nullable Alarm alarm;
    private volatile boolean cancelled;

    /** When the alarm rings next, by {@link #now}. */
    private volatile long due;

    // Guarded by this, and used only with the system clock, which runs no user code under the lock.
    private @Nullable LoopTimers registeredWith;
    private boolean paused;

    TimerAlarm(ObjectNode timer, Duration interval, boolean repeats, LoopClock clock) {
        this.timer = timer;
        this.interval = interval;
        this.repeats = repeats;
        this.clock = clock;
        this.intervalNanos = Checks.nanos(interval);
        this.due = now() + intervalNanos;
    }

    /** Called on any thread each time the interval has passed. */
    abstract void fallDue();

    /** Called on any thread, maybe more than once, if the timer's loop is found closed. */
    abstract void loopClosed(LoopCore loop);

    final LoopCore loop() {
        return timer.affinityFor("a timer's tick").core;
    }

    private long now() {
        return clock instanceof TimeSource source ? source.nanoTime() : System.nanoTime();
    }

    final Duration timeUntilDue() {
        return Duration.ofNanos(Math.max(0, Math.min(intervalNanos, due - now())));
    }

    final void set() {
        alarm = repeats ? clock.every(interval, this::ring) : clock.after(interval, this::ring);
        if (cancelled) {
            cancel();
        }
    }

    final void cancel() {
        cancelled = true;
        synchronized (this) {
            registerWith(null);
        }
        LoopClock.Alarm set = alarm;
        if (set != null) {
            set.cancel();
        }
    }

    private void ring() {
        long now = now();
        long late = Math.max(0, now - due);
        due = now + intervalNanos - late % intervalNanos;
        fallDue();
    }

    /** Also called after a move, and after each tick. */
    @Override
    public final void loopChanged() {
        if (alarm == null || clock != LoopClock.system()) {
            return;
        }
        LoopCore loop;
        synchronized (this) {
            if (cancelled) {
                return;
            }
            loop = loop();
            registerWith(loop.timers());
            setPaused(loop.isPaused());
        }
        if (loop.isClosed()) {
            loopClosed(loop);
        }
    }

    private void registerWith(@Nullable LoopTimers timers) {
        if (timers != registeredWith) {
            if (registeredWith != null) {
                registeredWith.remove(this);
            }
            registeredWith = timers;
            if (timers != null) {
                timers.add(this, interval);
            }
        }
    }

    private void setPaused(boolean pause) {
        LoopClock.Alarm set = alarm;
        if (pause && !paused && set != null) {
            set.cancel();
        } else if (paused && !pause) {
            alarm = clock.after(timeUntilDue(), this::ringAfterPause);
        }
        paused = pause;
    }

    private void ringAfterPause() {
        synchronized (this) {
            LoopClock.Alarm set = alarm;
            if (repeats && !paused && !cancelled && set != null) {
                set.cancel(); // It is another one if the loop has paused and resumed since this one fell due.
                due = now();
                set();
            }
        }
        ring();
    }
}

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
 * LoopThread} is stopped or a tick has been waiting for long, and the subclass is told when the loop has closed.
 */
abstract class TimerAlarm implements LoopTimers.Timer {
    private static final long STALL_NANOS = 1_000_000_000;

    final Duration interval;
    final boolean repeats;
    final LoopClock clock;
    private final ObjectNode timer;
    private final long intervalNanos;
    private volatile LoopClock.@Nullable Alarm alarm;
    private volatile boolean cancelled;

    /** When the alarm rings next, by {@link #now}. */
    private volatile long due;

    /** When the last tick that found none waiting fell due. Used only by the alarm's action. */
    private long queuedAt;

    /** Whether the alarm was taken back because the loop does not get to its tick. */
    private volatile boolean stalled;

    // Guarded by this, and used only with the system clock, which runs no user code under the lock.
    private @Nullable LoopTimers registeredWith;
    private boolean paused;

    TimerAlarm(ObjectNode timer, Duration interval, boolean repeats, LoopClock clock) {
        this.timer = timer;
        this.interval = interval;
        this.repeats = repeats;
        this.clock = clock;
        this.intervalNanos = Checks.nanos(interval);
        this.queuedAt = now();
        this.due = queuedAt + intervalNanos;
    }

    /** Called on any thread each time the interval has passed. */
    abstract void fallDue();

    /** Whether a tick is in the loop's queue. */
    abstract boolean isTickQueued();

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
        long now = skipToNextPeriod();
        if (!isTickQueued()) {
            queuedAt = now;
        } else if (now - queuedAt > STALL_NANOS && clock == LoopClock.system()) {
            synchronized (this) {
                stalled = true;
                setPaused(true);
            }
            if (!isTickQueued()) { // The loop may have taken it before it could see the flag.
                tickLeftQueue();
            }
            return;
        }
        fallDue();
    }

    private long skipToNextPeriod() {
        long now = now();
        due = now + intervalNanos - Math.max(0, now - due) % intervalNanos;
        return now;
    }

    /** Call it once {@link #isTickQueued} has become false. */
    final void tickLeftQueue() {
        if (stalled) {
            stalled = false;
            if (timeUntilDue().isZero()) {
                skipToNextPeriod();
            }
            loopChanged();
        }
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

package dev.signals.engine.flowcontrol;

import dev.signals.engine.objects.Posting;
import dev.signals.loop.LoopClock;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What throttling and debouncing share: one held value, and one running period on the consumer's clock. */
abstract class PacedGate extends Gate {
    private final Duration interval;

    /** The latest value that has not been passed on, masked. Guarded by this. */
    @Nullable
    Object held;

    /** The period that is running. The alarm or token of an older one does nothing. */
    volatile @Nullable Period period;

    /** Guarded by this. */
    boolean cancelled;

    PacedGate(Outlet outlet, Duration interval) {
        super(outlet);
        this.interval = interval;
    }

    /** Takes an emitted value. */
    abstract void accept(@Nullable Object value);

    /** Called when a period's time is up, on whichever thread the clock uses. */
    abstract void elapsed(Period ended);

    @Override
    public final @Nullable Wait offer(@Nullable Object value) {
        try {
            accept(value);
            return null;
        } catch (StackOverflowError overflow) {
            period = null; // Its alarm may never have been set, so let the next value start a new one.
            throw overflow;
        }
    }

    /** Replaces the held value, and counts the old one as dropped. The caller holds the lock. */
    final void hold(@Nullable Object masked) {
        if (held != null) {
            outlet.countDrop();
        }
        held = masked;
    }

    /** The caller holds the lock. */
    final @Nullable Object takeHeld() {
        Object taken = held;
        held = null;
        return taken;
    }

    @Override
    public final void flush() {
        passOn(null);
    }

    /** Ends the running period and queues the held value. If {@code expected} is given, only if that is the period. */
    final void passOn(@Nullable Period expected) {
        Period old;
        Object taken;
        Posting posting;
        synchronized (this) {
            old = period;
            if (expected != null && old != expected) {
                return;
            }
            period = null;
            taken = takeHeld();
            posting = taken == null ? null : outlet.offerValue(unmask(taken));
        }
        if (old != null && expected == null) {
            old.cancel();
        }
        if (taken != null && posting != null) {
            wakeOrReport(posting, unmask(taken));
        }
    }

    @Override
    public final void end(boolean cancel) {
        Period old;
        synchronized (this) {
            if (cancel) {
                cancelled = true;
                held = null;
            }
            // A value that is held when the sender closes still arrives in its time.
            old = held == null ? period : null;
        }
        if (old != null) {
            old.cancel();
        }
    }

    @Override
    public final synchronized int size() {
        return held == null ? 0 : 1;
    }

    /** One interval on the clock. Its alarm is set and cancelled outside the gate's lock, since a clock may be user code. */
    final class Period {
        private volatile LoopClock.@Nullable Alarm alarm;
        private volatile boolean stopped;

        void begin() {
            WaitTarget consumer = outlet.consumer();
            if (consumer != null) {
                alarm = consumer.clock().after(interval, () -> elapsed(this));
                if (stopped) {
                    cancel();
                }
            }
        }

        void cancel() {
            stopped = true;
            LoopClock.Alarm set = alarm;
            if (set != null) {
                set.cancel();
            }
        }
    }
}

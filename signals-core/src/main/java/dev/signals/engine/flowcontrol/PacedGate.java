package dev.signals.engine.flowcontrol;

import dev.signals.engine.objects.Posting;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.HeldCalls;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.lang.ref.WeakReference;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What throttling and debouncing share: one held value, and one running period on the consumer's clock. While it holds a
 * value for a loop, it is among that loop's {@link HeldCalls}, so that a close of the loop does not lose the value.
 */
abstract class PacedGate extends Gate implements HeldCalls.Holder {
    private final Duration interval;

    /** The latest value that has not been passed on, masked. Guarded by this. */
    @Nullable
    Object held;

    /** The period that is running. The alarm or token of an older one does nothing. */
    volatile @Nullable Period period;

    /** Guarded by this. */
    boolean cancelled;

    private final WeakReference<HeldCalls.Holder> self = new WeakReference<>(this);

    /** Where this gate is registered, if anywhere. Guarded by this. */
    private @Nullable HeldCalls registry;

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
            followMove();
            return null;
        } catch (StackOverflowError overflow) {
            period = null; // Its alarm may never have been set, so let the next value start a new one.
            throw overflow;
        }
    }

    /** Replaces the held value, and returns the old one, to {@link #drop} after releasing the lock. */
    final @Nullable Object hold(@Nullable Object masked) {
        Object old = held;
        held = masked;
        return old;
    }

    final void drop(@Nullable Object masked) {
        if (masked != null) {
            outlet.dropped(unmask(masked), true);
        }
    }

    /** The caller holds the lock. */
    final @Nullable Object takeHeld() {
        Object taken = held;
        held = null;
        unregister();
        return taken;
    }

    @Override
    public final void followMove() {
        if (!register()) {
            flush();
        }
    }

    /** Registers a held value with the consumer's loop. Returns false if that loop is closing. */
    private synchronized boolean register() {
        // Check again after registering, since a move that came in between has not seen this gate.
        while (true) {
            HeldCalls wanted = held != null && outlet.consumer() instanceof LoopCore loop ? loop.heldCalls() : null;
            if (wanted == registry) {
                return true;
            }
            unregister();
            if (wanted != null && !wanted.add(self)) {
                return false;
            }
            registry = wanted;
        }
    }

    private void unregister() {
        if (registry != null) {
            registry.remove(self);
            registry = null;
        }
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
            posting = taken == null ? null : outlet.offerValue(unmask(taken), expected != null);
        }
        if (old != null && expected == null) {
            old.cancel();
        }
        if (taken != null && posting != null) {
            wakeOrReport(posting, unmask(taken));
        } else if (taken != null) {
            DroppableValue.drop(taken, false);
        }
    }

    @Override
    public final void end(boolean cancel) {
        Period old;
        synchronized (this) {
            if (cancel) {
                cancelled = true;
                takeHeld();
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

package dev.signals;

import dev.signals.loop.DeliveryException;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.PullLoop;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.waiting.Wait;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A throttled or debounced connection. It holds the latest value; an alarm posts a token, and the token takes the value
 * on the loop, so values keep their order whichever thread the clock rings on.
 */
final class PacedGate extends Gate {
    private final Duration interval;
    private final boolean throttle;

    // Guarded by this.
    private @Nullable Object held;

    /** The interval that is running, if any. A token or alarm of an older one does nothing. */
    private @Nullable Period period;

    PacedGate(ReceiverLink link, Duration interval, boolean throttle) {
        super(link);
        this.interval = interval;
        this.throttle = throttle;
    }

    @Override
    @Nullable
    Wait offer(@Nullable Object value) {
        Period old;
        Period fresh;
        synchronized (this) {
            if (link.isCancelled()) {
                return null;
            }
            old = period;
            boolean torn = watch.sawOverflow();
            fresh = throttle && old != null && !torn ? null : new Period();
            if (held != null) {
                link.handle.countDrop();
            }
            held = throttle && fresh != null ? null : mask(value);
            if (fresh == null) {
                return null;
            }
            period = fresh;
        }
        if (old != null) {
            old.cancel();
        }
        try {
            Home home = throttle ? home() : null;
            if (home != null) {
                Call.post(home, link, value, true);
            }
        } finally {
            fresh.begin(); // After the post, which the next value must not overtake.
        }
        return null;
    }

    @Override
    public void run(@Nullable Object token, ThreadState thread) {
        Object taken;
        Period fresh;
        synchronized (this) {
            if (token != period) {
                return;
            }
            taken = takeNow();
            fresh = throttle && link.isConnected() ? new Period() : null;
            period = fresh;
        }
        if (fresh != null) {
            fresh.begin();
        }
        if (taken != null) {
            link.run(unmask(taken), thread);
        }
    }

    @Override
    public void refused(@Nullable Object token, LoopCore loop, DeliveryException why, boolean report) {
        Object taken;
        synchronized (this) {
            if (token != period || loop instanceof PullLoop) {
                return;
            }
            taken = takeNow();
            period = null;
        }
        if (taken != null) {
            link.refused(unmask(taken), loop, why, report);
        }
    }

    @Override
    void end(boolean cancelled) {
        Period old;
        synchronized (this) {
            if (cancelled) {
                held = null;
            }
            // A value held when the sender closes still arrives: in its time, or at once for an inbox.
            old = held == null || link.inbox != null ? period : null;
        }
        if (old != null) {
            old.cancel();
        }
    }

    @Override
    synchronized @Nullable Object takeNow() {
        Object taken = held;
        held = null;
        return taken;
    }

    @Override
    synchronized int size() {
        return held == null ? 0 : 1;
    }

    private final class Period {
        private volatile LoopClock.@Nullable Alarm alarm;
        private volatile boolean cancelled;

        void begin() {
            Home home = home();
            if (home != null) {
                alarm = home.core.clock().after(interval, this::ring);
                if (cancelled) {
                    cancel();
                }
            }
        }

        void cancel() {
            cancelled = true;
            LoopClock.Alarm set = alarm;
            if (set != null) {
                set.cancel();
            }
        }

        private void ring() {
            synchronized (PacedGate.this) {
                if (period != this) {
                    return;
                }
                if (held == null) {
                    period = null;
                    return;
                }
            }
            Home home = home();
            if (home != null) {
                Call.post(home, PacedGate.this, this, false);
            }
        }
    }
}

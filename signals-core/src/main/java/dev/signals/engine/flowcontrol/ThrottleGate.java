package dev.signals.engine.flowcontrol;

import dev.signals.engine.objects.Posting;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.WaitTarget;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Passes a value on at once, and then holds or drops those that come within a period.
 *
 * <p>At the end of the period it queues a token for the held value. The next period starts only when the consumer takes
 * that value, so a slow consumer gets the latest value and no backlog.
 */
final class ThrottleGate extends PacedGate {
    private final boolean keepsLatest;

    ThrottleGate(Outlet outlet, Duration interval, boolean keepsLatest) {
        super(outlet, interval);
        this.keepsLatest = keepsLatest;
    }

    @Override
    void accept(@Nullable Object value) {
        Period fresh = null;
        Posting posting = null;
        Object lost;
        synchronized (this) {
            if (cancelled) {
                return;
            } else if (period != null) {
                lost = keepsLatest ? hold(mask(value)) : mask(value);
            } else {
                lost = hold(null);
                fresh = new Period();
                period = fresh;
                posting = outlet.offerValue(value, true);
            }
        }
        try {
            if (posting != null) {
                wakeOrThrow(posting, value);
            }
        } finally {
            if (fresh != null) {
                fresh.begin();
            }
            drop(lost);
        }
    }

    @Override
    void elapsed(Period ended) {
        Posting token;
        synchronized (this) {
            if (period != ended) {
                return;
            }
            if (held == null) {
                period = null;
                return;
            }
            token = outlet.offerToken(ended, false);
        }
        if (token != null) {
            token.wake();
            if (!token.isAccepted()) {
                tokenRejected(ended, token.consumer(), token.refusal(), true);
            }
        }
    }

    @Override
    public @Nullable Object take(@Nullable Object token) {
        Object taken;
        Period fresh = outlet.isConnected() ? new Period() : null;
        synchronized (this) {
            if (token != period) {
                return null;
            }
            taken = takeHeld();
            period = fresh;
        }
        if (fresh != null) {
            fresh.begin();
        }
        return taken;
    }

    @Override
    public void tokenRejected(@Nullable Object token, WaitTarget consumer, DeliveryException why, boolean report) {
        Object taken;
        synchronized (this) {
            if (token != period) {
                return;
            }
            taken = takeHeld();
            period = null;
        }
        if (taken != null) {
            outlet.undelivered(unmask(taken), consumer, why, report);
        }
    }
}

package dev.signals;

import dev.signals.engine.objects.CallTimer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A queued call that has finished, as {@link Diagnostics#onCall} reports it. It is immutable, and keeps no value, slot or
 * loop alive. Its times are real, even on a loop with virtual time.
 */
public final class CallRecord {
    private final CallTimer.Result call;

    CallRecord(CallTimer.Result call) {
        this.call = call;
    }

    /**
     * The name that the signal was given, or else a description, such as {@code a signal of Shop}. A call that has no
     * signal has the name of its kind, such as {@code invokeLater}.
     */
    public String signalName() {
        return call.names.signal;
    }

    /** The slot's method, if it is a Java method reference, or else the class that contains it. */
    public String slotName() {
        return call.names.slot;
    }

    /** The {@linkplain LoopStatus#name name} of the loop that ran the call, or of a suspending slot's dispatcher. */
    public String loopName() {
        return call.loop;
    }

    /** The time from the emit to the start of the slot. It includes the time for which flow control held the value. */
    public Duration waitTime() {
        return Duration.ofNanos(call.waitNanos);
    }

    /** The time from the start of the slot to its end. It includes the time for which the slot was suspended. */
    public Duration runTime() {
        return Duration.ofNanos(call.runNanos);
    }

    /** What the slot threw, or null. The emitter or the error handler gets it too. */
    public @Nullable Throwable failure() {
        return call.failure;
    }

    @Override
    public String toString() {
        return signalName() + " -> " + slotName() + " on " + loopName() + ": waited "
                + TimeUnit.NANOSECONDS.toMicros(call.waitNanos) + " us, ran "
                + TimeUnit.NANOSECONDS.toMicros(call.runNanos) + " us"
                + (call.failure == null ? "" : ", threw " + call.failure);
    }
}

package dev.signals.loop.waiting;

import dev.signals.loop.DeliveryException;
import dev.signals.loop.LoopClock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Something that must make progress for a {@link Wait} to end: a loop, a consumer that pulls its calls, or one running
 * call of such a consumer.
 */
public interface WaitTarget {
    /** Returns why waiting is in vain, or null if the target still runs. */
    default @Nullable DeliveryException checkRunning() {
        return null;
    }

    /** Whether {@link #checkRunning} could ever return a failure. If not, a callback's wait needs no polling. */
    default boolean canStopSilently() {
        return true;
    }

    /** The thread that the target cannot run without, if known. */
    default @Nullable Thread thread() {
        return null;
    }

    /** The loop that the target cannot run without, if known. */
    default @Nullable WaitTarget host() {
        return null;
    }

    /** For a running call, the consumer that it keeps busy. */
    default @Nullable WaitTarget occupies() {
        return null;
    }

    /** How many calls can be under way at once. */
    default int width() {
        return 1;
    }

    /** Whether blocking the calling thread would stop the target. */
    default boolean needsCurrentThread() {
        return false;
    }

    /** Spins for a reply, if that has been paying off, and returns whether {@code replied} came to hold. */
    default boolean spinUntil(BooleanSupplier replied) {
        return false;
    }

    /** The call that the target is running, or the oldest if there are several; null if none. Any thread may ask. */
    default @Nullable Activity activity() {
        return null;
    }

    /** The name by which reports of calls know the target. */
    default String loopName() {
        return toString();
    }

    /** The time for timeouts that block no thread. */
    LoopClock clock();

    /** Passes a failure that no caller will take to the error handler. */
    void report(Throwable failure, Object source);
}

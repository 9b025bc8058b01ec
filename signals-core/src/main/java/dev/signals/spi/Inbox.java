package dev.signals.spi;

import dev.signals.Connection;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A queued connection whose calls one consumer pulls when it is ready: the base of flows, publishers and suspending slots.
 * Order, flow control, limits and endings are those of any connection. One thread at a time may poll and wait; any may close.
 */
public interface Inbox<T extends @Nullable Object> extends AutoCloseable {
    /** What {@link #poll} returns when no value is there. */
    Object EMPTY = new Object();

    /** What the engine needs to know of whoever pulls. */
    interface Reader {
        /** The time for throttling, debouncing and timeouts. */
        default LoopClock clock() {
            return LoopClock.system();
        }

        /** The loop that the consumer cannot run without, if known. Called from any thread, even under a lock. */
        default @Nullable Loop host() {
            return null;
        }

        /**
         * The object that the consumer works for, if any. Draining it waits until the turns have finished, and the
         * consumer has closed the inbox or {@linkplain Inbox#whenReady waits} for more. It is read once.
         */
        default @Nullable SignalObject receiver() {
            return null;
        }

        /**
         * An action that runs after that of {@code ConnectOptions.onDropped}. It is not given what a throttle or a debounce
         * drops, nor a blocking call whose emitter gets an exception. It is read once.
         */
        default @Nullable Consumer<@Nullable Object> onDropped() {
            return null;
        }

        /** Called when the connection is disconnected or the inbox closed, on that thread. It may be called again. */
        default void cancelled() {}

        /** The thread that is running the consumer's code for a value at present, if known. Called as {@link #host} is. */
        default @Nullable Thread thread() {
            return null;
        }

        /** Whether the consumer can go on while the calling thread spins for it. */
        default boolean runsBesideCaller() {
            return true;
        }

        /** How many turns it has open at most; it counts as stuck when that many wait in a cycle. */
        default int width() {
            return 1;
        }
    }

    /** The connection. It is not connected if the sender was closed, or {@code unique} refused it. */
    Connection connection();

    /** Takes the next value, a {@code T}, or returns {@link #EMPTY}. A blocking emitter goes on at once. */
    @Nullable
    Object poll();

    /**
     * Takes the next call, or returns null. A blocking emitter and {@code disconnectAndWait} wait for its finish. A turn
     * that has been finished may be returned again, for a later call.
     */
    @Nullable
    Turn<T> pollTurn();

    /**
     * A turn that stands for the consumer while it handles the values of {@link #poll}, for {@link Pending#whenReady}
     * alone. Null if no emitter ever waits for this inbox.
     */
    @Nullable
    Turn<?> newConsumerTurn();

    /** Whether a value is there to be taken. Any thread may ask. */
    boolean hasNext();

    /** Whether the connection has ended and all its values have been taken. */
    boolean isEnded();

    /** Spins for microseconds, while that has been paying off; returns whether to poll again. */
    boolean spin();

    /**
     * Has {@code callback} run once, on the emitting or closing thread, when there is reason to poll again. Returns false,
     * and will not, if there is now. A later callback replaces an earlier one.
     */
    boolean whenReady(Runnable callback);

    /** Ends the connection as its sender's closing would: the values so far can still be polled. Any thread may call it. */
    void end();

    /** Disconnects, releases every value and waiting emitter, and wakes the consumer. Call it however consuming ends. */
    @Override
    void close();
}

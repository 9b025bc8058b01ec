package dev.signals;

import dev.signals.engine.connections.LinkOptions;
import dev.signals.internal.Checks;
import dev.signals.loop.DeliveryException;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * How a connection behaves. It is immutable: each method returns a changed copy.
 *
 * <pre>{@code
 * ConnectOptions settled = ConnectOptions.of(ConnectionType.QUEUED).debounced(Duration.ofMillis(300));
 * textEdited.connect(searcher, settled, searcher::search);
 * }</pre>
 *
 * <p>A connection has at most one kind of flow control (conflated, bounded, throttled or debounced): the last one set.
 * With one it always queues, so it cannot be {@code BLOCKING_QUEUED}.
 */
public final class ConnectOptions {
    private static final ConnectOptions[] PLAIN = Arrays.stream(ConnectionType.values())
            .map(type -> new ConnectOptions(new LinkOptions(type)))
            .toArray(ConnectOptions[]::new);

    /** Never written once this final field holds it. */
    private final LinkOptions values;

    ConnectOptions(LinkOptions values) {
        this.values = values;
    }

    /** The plain options of a connection type. */
    public static ConnectOptions of(ConnectionType type) {
        return PLAIN[Checks.notNull(type, "type").ordinal()];
    }

    /** The connection type. */
    public ConnectionType type() {
        return values.type;
    }

    /**
     * Refuses the connect, with a connection that is not connected, if the signal reaches the same slot or key of the
     * same receiver already. Java references to the same method of the same object are the same slot.
     */
    public ConnectOptions unique() {
        return with(next -> next.unique = true);
    }

    /** Names the slot by a key, compared with {@code equals}, for {@link #unique} and {@code disconnectKey}. */
    public ConnectOptions key(Object key) {
        Checks.notNull(key, "key");
        return with(next -> next.key = key);
    }

    /**
     * Makes an emit reach this connection before those of a lower priority. The default is 0, and equal priorities keep
     * the order in which they were connected. It orders the calls of one emit only: a queued call does not overtake those
     * that are queued already.
     *
     * <p>Connecting and disconnecting take time in proportion to the signal's connections that have a priority other
     * than 0. The others stay at constant time.
     */
    public ConnectOptions priority(int priority) {
        return with(next -> next.priority = priority);
    }

    /** Ends the connection at its first emit, before the slot runs. That one call still arrives. */
    public ConnectOptions singleShot() {
        return with(next -> next.singleShot = true);
    }

    /** Lasts only while the receiver is otherwise reachable, even if the slot captures the receiver. */
    public ConnectOptions weak() {
        return with(next -> next.weak = true);
    }

    /**
     * Gives each queued call a copy of the value, made during the emit. Direct calls and null are not copied. For a
     * signal of several arguments, the function copies the {@link Args2} or {@link Args3}.
     */
    @SuppressWarnings("unchecked")
    public <T> ConnectOptions copying(UnaryOperator<T> copy) {
        Checks.notNull(copy, "copy");
        return with(next -> next.copy = (UnaryOperator<Object>) copy);
    }

    /**
     * Gives {@code action} each value that the connection accepted and will never deliver, whether flow control, a
     * disconnect, a close or a stopped loop is the cause. Under any race, an accepted value goes to exactly one of the slot
     * and the action. Use it to release buffers, or to write dead letters.
     *
     * <p>A value is not accepted if the connection is blocked or has ended, or if the emit throws because there is no room
     * for it. A blocking call that times out before it starts is dropped. A direct call never is.
     *
     * <p>The action runs on the thread that drops the value, under no lock and in the emitter's carried context, so calls
     * may overlap each other and the slot. What it throws goes to the error handler. It gets the copy if there is a {@link
     * #copying} function, and the {@link Args2} or {@link Args3} of a signal of several arguments. It replaces an earlier one.
     */
    @SuppressWarnings("unchecked")
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public <T extends @Nullable Object> @NonNull ConnectOptions onDropped(@NonNull Consumer<T> action) {
        Checks.notNull(action, "action");
        return with(next -> next.onDropped = (Consumer<@Nullable Object>) action);
    }

    /** Keeps only the latest pending value: {@code bounded(1, DROP_OLDEST)}. */
    public ConnectOptions conflated() {
        return bounded(1, Overflow.DROP_OLDEST);
    }

    /**
     * Keeps at most {@code capacity} values pending, besides the one being handled. A dropped value is released at
     * once; with {@code DROP_OLDEST} the later values move up into the earlier turns on the loop.
     */
    public ConnectOptions bounded(int capacity, Overflow overflow) {
        Checks.positive(capacity, "capacity");
        Checks.notNull(overflow, "overflow");
        return with(next -> next.setBounded(capacity, overflow));
    }

    /** Passes a value at once, and then at most one each {@code interval}: the latest, so the last always arrives. */
    public ConnectOptions throttled(Duration interval) {
        Checks.positive(interval, "interval");
        return with(next -> next.setThrottled(interval, true));
    }

    /**
     * Passes a value at once, and drops and counts those that follow it within {@code interval}. Use it where only the
     * first matters, as for a double click.
     */
    public ConnectOptions throttledFirst(Duration interval) {
        Checks.positive(interval, "interval");
        return with(next -> next.setThrottled(interval, false));
    }

    /** Passes a value only when no other has followed it for {@code quiet}. */
    public ConnectOptions debounced(Duration quiet) {
        Checks.positive(quiet, "quiet");
        return with(next -> next.setDebounced(quiet));
    }

    /**
     * Limits how long an emit waits for this connection's slot or for room in its queue; past that it throws
     * {@link DeliveryException}. A blocked thread counts real time, and any other wait the loop's clock.
     */
    public ConnectOptions timeout(Duration timeout) {
        Checks.notNegative(timeout, "timeout");
        return with(next -> next.timeout = timeout);
    }

    private ConnectOptions with(Consumer<LinkOptions> change) {
        return new ConnectOptions(values.with(change));
    }

    static LinkOptions valuesOf(ConnectOptions options) {
        return Checks.notNull(options, "options").values;
    }

    @Override
    public String toString() {
        return values.toString();
    }
}

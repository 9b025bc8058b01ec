package dev.signals.engine.connections;

import dev.signals.ConnectionType;
import dev.signals.Overflow;
import dev.signals.engine.flowcontrol.Gate;
import dev.signals.engine.flowcontrol.Outlet;
import dev.signals.internal.Checks;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The values of one {@code ConnectOptions}. They are written only on a fresh copy, before anybody else can see it. */
public final class LinkOptions {
    /** The kinds of flow control. */
    public enum Flow {
        NONE,
        BOUNDED,
        THROTTLED,
        THROTTLED_FIRST,
        DEBOUNCED
    }

    public static final LinkOptions DIRECT = new LinkOptions(ConnectionType.DIRECT);

    public ConnectionType type;
    public boolean unique;
    public boolean singleShot;
    public boolean weak;
    public int priority;
    public @Nullable Object key;
    public @Nullable UnaryOperator<Object> copy;
    public @Nullable Consumer<@Nullable Object> onDropped;
    public Flow flow = Flow.NONE;
    public int capacity;
    public Overflow overflow = Overflow.FAIL;
    public Duration interval = Duration.ZERO;
    public @Nullable Duration timeout;

    /** Set together with {@link #flow}, so that a shrinker removes the gates that a program never asks for. */
    private @Nullable BiFunction<LinkOptions, Outlet, Gate> gateFactory;

    public LinkOptions(ConnectionType type) {
        this.type = type;
    }

    /** Returns a changed copy. */
    public LinkOptions with(Consumer<LinkOptions> change) {
        LinkOptions next = new LinkOptions(type);
        next.unique = unique;
        next.singleShot = singleShot;
        next.weak = weak;
        next.priority = priority;
        next.key = key;
        next.copy = copy;
        next.onDropped = onDropped;
        next.flow = flow;
        next.capacity = capacity;
        next.overflow = overflow;
        next.interval = interval;
        next.timeout = timeout;
        next.gateFactory = gateFactory;
        change.accept(next);
        return next;
    }

    /** These options without what may capture the receiver, which a link keeps where it keeps its slot. */
    LinkOptions withoutUsersObjects() {
        if (key == null && onDropped == null) {
            return this;
        }
        return with(next -> {
            next.key = null;
            next.onDropped = onDropped == null ? null : value -> {};
        });
    }

    boolean alwaysQueues() {
        return type == ConnectionType.QUEUED || flow != Flow.NONE;
    }

    public void setBounded(int limit, Overflow whenFull) {
        flow = Flow.BOUNDED;
        capacity = limit;
        overflow = whenFull;
        gateFactory = (options, outlet) -> Gate.bounded(outlet, limit, whenFull, options.timeout);
    }

    public void setThrottled(Duration time, boolean keepsLatest) {
        flow = keepsLatest ? Flow.THROTTLED : Flow.THROTTLED_FIRST;
        interval = time;
        gateFactory = (options, outlet) -> Gate.throttled(outlet, time, keepsLatest);
    }

    public void setDebounced(Duration quiet) {
        flow = Flow.DEBOUNCED;
        interval = quiet;
        gateFactory = (options, outlet) -> Gate.debounced(outlet, quiet);
    }

    @Nullable
    Gate newGate(Outlet outlet) {
        return gateFactory == null ? null : gateFactory.apply(this, outlet);
    }

    /** Throws if these options contradict each other or the signal. */
    void check(ConnectionList list, boolean hasConsumer) {
        boolean blocking = type == ConnectionType.BLOCKING_QUEUED;
        String fault = null;
        if (list.isQuery && (alwaysQueues() || copy != null)) {
            fault = "a queued slot cannot answer. Use DIRECT or BLOCKING_QUEUED, with no flow control or copying";
        } else if (blocking && flow != Flow.NONE) {
            fault = "flow control queues values, so the emit cannot also wait for the slot. Use QUEUED; with"
                    + " bounded(n, WAIT) the emit waits for room";
        } else if (!hasConsumer && (blocking || weak || alwaysQueues())) {
            fault = "that needs a receiver. Connect with a SignalObject, or give a target signal an owner";
        }
        if (fault != null) {
            throw new IllegalArgumentException("Cannot connect " + list + " as " + this + ": " + fault);
        }
    }

    @Override
    public String toString() {
        return type
                + (priority != 0 ? " priority(" + priority + ")" : "")
                + (unique ? " unique" : "")
                + (singleShot ? " singleShot" : "")
                + (weak ? " weak" : "")
                + (copy != null ? " copying" : "")
                + describeFlow()
                + (onDropped != null ? " onDropped" : "")
                + (timeout != null ? " timeout(" + Checks.millis(timeout) + " ms)" : "");
    }

    private String describeFlow() {
        if (flow == Flow.NONE) {
            return "";
        } else if (flow == Flow.BOUNDED) {
            return capacity == 1 && overflow == Overflow.DROP_OLDEST
                    ? " conflated"
                    : " bounded(" + capacity + ", " + overflow + ")";
        }
        String name = flow == Flow.DEBOUNCED ? "debounced" : flow == Flow.THROTTLED ? "throttled" : "throttledFirst";
        return " " + name + "(" + Checks.millis(interval) + " ms)";
    }
}

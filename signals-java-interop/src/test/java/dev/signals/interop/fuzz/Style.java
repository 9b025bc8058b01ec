package dev.signals.interop.fuzz;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.Overflow;
import java.time.Duration;

/** The types of connection and of flow control, with what the contract says of each. */
enum Style {
    DIRECT(ConnectOptions.of(ConnectionType.DIRECT)),
    AUTO(ConnectOptions.of(ConnectionType.AUTO)),
    QUEUED(queued()),
    BLOCKING(ConnectOptions.of(ConnectionType.BLOCKING_QUEUED)),
    BLOCKING_WITH_TIMEOUT(ConnectOptions.of(ConnectionType.BLOCKING_QUEUED).timeout(Duration.ofNanos(200_000))),
    WAIT(queued().bounded(1, Overflow.WAIT)),
    WAIT_WITH_TIMEOUT(queued().bounded(2, Overflow.WAIT).timeout(Duration.ofNanos(200_000))),
    FAIL(queued().bounded(2, Overflow.FAIL)),
    DROP_NEWEST(queued().bounded(2, Overflow.DROP_NEWEST)),
    CONFLATED(queued().conflated()),
    THROTTLED(queued().throttled(Duration.ofNanos(300_000))),
    THROTTLED_FIRST(queued().throttledFirst(Duration.ofNanos(300_000))),
    DEBOUNCED(queued().debounced(Duration.ofNanos(300_000)));

    @SuppressWarnings("ImmutableEnumChecker") // It is immutable, but has no annotation to say so.
    final ConnectOptions options;

    Style(ConnectOptions options) {
        this.options = options;
    }

    private static ConnectOptions queued() {
        return ConnectOptions.of(ConnectionType.QUEUED);
    }

    /** Whether the slot has finished when a successful emit has. */
    boolean isAwaited() {
        return this == DIRECT || options.type() == ConnectionType.BLOCKING_QUEUED;
    }

    boolean alwaysQueues() {
        return this != DIRECT && this != AUTO;
    }

    /** Whether its calls keep their order among those of the receiver's other connections. */
    boolean sharesOrder() {
        return this != DIRECT && compareTo(WAIT) < 0;
    }

    boolean canFailEmit() {
        return compareTo(BLOCKING) >= 0 && compareTo(FAIL) <= 0;
    }

    boolean canFailEmitOnOpenLoop() {
        return this == BLOCKING_WITH_TIMEOUT || this == WAIT_WITH_TIMEOUT || this == FAIL;
    }

    boolean drops() {
        return compareTo(DROP_NEWEST) >= 0;
    }
}

package dev.signals.spi;

import dev.signals.ConnectOptions;
import dev.signals.Connectable;
import dev.signals.Connection;
import dev.signals.SignalObject;
import org.jspecify.annotations.Nullable;

/** One connection at one moment, for snapshots. */
public interface ConnectionInfo {
    /** The signal or query that it leaves from. */
    Connectable<?> signal();

    /** The receiver; null if it has none, or is a subscription. */
    @Nullable
    SignalObject receiver();

    /** The signal that it emits, if it connects a signal to a signal. */
    @Nullable
    Connectable<?> target();

    /** The slot's name. */
    String slot();

    /** The type and options. */
    ConnectOptions options();

    /** The handle, which has the dropped count and the blocked state. */
    Connection connection();

    /** How many calls wait to run. */
    int pending();

    /** A sentence that says what keeps its loop or consumer busy, and for how long; null if that is idle. */
    @Nullable
    String activity();
}

package dev.signals;

import dev.signals.loop.DeliveryException;

/** What an emit does when a bounded connection is full. */
public enum Overflow {
    /** Waits for room, as a blocking call waits for its slot. */
    WAIT,
    /** Drops the oldest pending value, and counts it. */
    DROP_OLDEST,
    /** Drops the new value, and counts it. */
    DROP_NEWEST,
    /** Throws {@link DeliveryException} to the emitter, after the other slots have had the value. */
    FAIL
}

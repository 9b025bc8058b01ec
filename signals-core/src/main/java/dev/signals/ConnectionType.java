package dev.signals;

/** Where and when a connection runs its slot. */
public enum ConnectionType {
    /** Decided at each emit: direct if the receiver's loop is current or it has none, else queued. */
    AUTO,
    /** On the emitting thread, before the emit returns. */
    DIRECT,
    /** Later, on the receiver's loop. The emit does not wait. */
    QUEUED,
    /** On the receiver's loop, while the emit waits for the slot to finish and takes its exception. */
    BLOCKING_QUEUED
}

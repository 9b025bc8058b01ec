package dev.signals;

/** The value of a signal of no argument, where one is needed: in a flow, a future or a publisher. */
public enum Args0 {
    /** The only one. */
    INSTANCE
}

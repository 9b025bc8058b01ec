package dev.signals;

import java.io.Serializable;

/** What a signal of no argument calls. See {@link Slot}. */
@FunctionalInterface
public interface Slot0 extends Serializable {
    /** Handles one emit. */
    void run();
}

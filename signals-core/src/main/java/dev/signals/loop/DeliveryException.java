package dev.signals.loop;

import org.jspecify.annotations.Nullable;

/**
 * A call could not be delivered or waited for: its receiver has no loop, the loop is closed or full, the time ran out,
 * or the caller was interrupted.
 */
public class DeliveryException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    /** Creates one with a message that names the cause. */
    public DeliveryException(String message) {
        super(message);
    }

    /** Creates one with a message and what caused it. */
    public DeliveryException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}

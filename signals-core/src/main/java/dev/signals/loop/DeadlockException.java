package dev.signals.loop;

/**
 * A wait could never end, so it was given up. The message says who waits for whom. A call that had not started never
 * runs, and every loop involved carries on.
 */
public class DeadlockException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    /** Creates one with a message that names who waits for whom. */
    public DeadlockException(String message) {
        super(message);
    }
}

package dev.signals;

/** A wait for a signal's next value ended without one: its sender closed, or cut its connections. */
public class SenderClosedException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    /** Creates one for a wait on {@code signal}. */
    public SenderClosedException(Connectable<?> signal) {
        super("No value will come from " + signal + ": its sender closed, or cut the connection");
    }
}

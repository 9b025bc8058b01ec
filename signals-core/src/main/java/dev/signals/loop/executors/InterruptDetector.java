package dev.signals.loop.executors;

import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.spi.AbstractInterruptibleChannel;

/**
 * Notices that another thread has interrupted this one, even if the running task has caught the {@code
 * InterruptedException} and so cleared the flag. Without it, a lane would go on with its backlog after {@code
 * shutdownNow()}.
 *
 * <p>An interrupt closes the channel that the thread is working on, and that is the only notification that the JDK offers.
 * A task that uses a real channel displaces this one until the next {@link #arm}; then only the flag tells.
 */
public final class InterruptDetector extends AbstractInterruptibleChannel {
    /** Starts watching the calling thread. Repeating it is harmless. */
    public void arm() {
        begin();
    }

    /** Stops watching the calling thread. */
    public void disarm() {
        try {
            end(true);
        } catch (AsynchronousCloseException fired) {
            // hasFired() tells the same.
        }
    }

    /** Whether an interrupt has come. A detector fires only once. */
    public boolean hasFired() {
        return !isOpen();
    }

    @Override
    protected void implCloseChannel() {}
}

package dev.signals.loop.executors;

import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.spi.AbstractInterruptibleChannel;

/**
 * Notices that {@code shutdownNow()} has interrupted this thread, even if the running task has cleared the flag. An
 * interrupt closes the channel that the thread is working on, and does so on the interrupting thread, whose stack shows
 * who sent it. A task that uses a real channel displaces this one until the next {@link #arm}; then only the flag tells.
 */
public final class ShutdownNowDetector extends AbstractInterruptibleChannel {
    private volatile boolean fired;

    /** Starts watching the calling thread. Repeating it is harmless. Any interrupt closes the detector for good. */
    public void arm() {
        begin();
    }

    public void disarm() {
        try {
            end(true);
        } catch (AsynchronousCloseException interrupted) {
            // isOpen() tells the same.
        }
    }

    /** For the watched thread alone. */
    public boolean hasFired() {
        arm(); // Waits for an interrupt that is being delivered.
        return fired;
    }

    @Override
    protected void implCloseChannel() {
        for (StackTraceElement caller : new Throwable().getStackTrace()) {
            if (caller.getMethodName().equals("shutdownNow")) {
                fired = true;
            }
        }
    }
}

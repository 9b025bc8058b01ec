package dev.signals.spi;

/**
 * Implemented by a {@code LoopClock} whose time is not real time, so that a timer can tell how long it has left. Any other
 * clock is taken to follow {@link System#nanoTime}.
 */
public interface TimeSource {
    /** The clock's time in nanoseconds, from any origin. Any thread may call it. */
    long nanoTime();
}

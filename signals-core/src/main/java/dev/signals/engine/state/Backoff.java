package dev.signals.engine.state;

import java.util.concurrent.locks.LockSupport;

/** Waits for a spin lock, which is held only for a few stores or one walk of the graph, and never around user code. */
final class Backoff {
    private static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 200 : 0;
    private static final int YIELDS = 20;
    private static final long SLEEP_NANOS = 50_000;

    private Backoff() {}

    /** Pauses after that many failed attempts. It sleeps in the end, so that a holder of lower priority gets to run. */
    @SuppressWarnings("ThreadPriorityCheck")
    static void pause(int attempts) {
        if (attempts >= SPINS + YIELDS) {
            LockSupport.parkNanos(SLEEP_NANOS);
        } else if (attempts >= SPINS) {
            Thread.yield();
        }
    }
}

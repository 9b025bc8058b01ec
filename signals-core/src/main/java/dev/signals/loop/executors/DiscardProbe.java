package dev.signals.loop.executors;

import dev.signals.internal.HelperThreads;
import dev.signals.internal.WeakIdentityMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether an executor has discarded a task, which it does without notice. A probe is an empty task. If a probe
 * runs while a task submitted before it has not started, that task was probably discarded.
 *
 * <p>All lanes on one executor share its probes, and the interval between unanswered ones doubles. So an executor that
 * is merely busy gets only a few extra tasks.
 */
public final class DiscardProbe {
    private static final WeakIdentityMap<Executor, DiscardProbe> BY_EXECUTOR = new WeakIdentityMap<>();
    private static final long SHORTEST_INTERVAL_NANOS = 100_000_000;
    private static final long LONGEST_INTERVAL_NANOS = 10_000_000_000L;

    // Guarded by this. Probes are numbered from 1.
    private long lastSent;
    private long lastAnswered;
    private long sentAt;
    private long interval;

    /** Whether a helper is on its way into {@code execute}, or blocked there. */
    private volatile boolean sending;

    private DiscardProbe() {}

    public static DiscardProbe of(Executor executor) {
        return BY_EXECUTOR.getOrCreate(executor, unused -> new DiscardProbe());
    }

    /** A mark for {@link #hasRunSince}. */
    public synchronized long mark() {
        return lastSent;
    }

    /** Whether a probe that was sent after {@code mark} has run. */
    public synchronized boolean hasRunSince(long mark) {
        return lastAnswered > mark;
    }

    /** Sends a probe, unless the last one was too recent. It does not wait. */
    public void sendIfDue(Executor executor, @Nullable ClassLoader loader) {
        long number;
        synchronized (this) {
            long elapsed = System.nanoTime() - sentAt;
            boolean afresh = lastAnswered == lastSent || elapsed > 2 * LONGEST_INTERVAL_NANOS;
            if (sending || (!afresh && elapsed < interval)) {
                return;
            }
            interval = afresh ? SHORTEST_INTERVAL_NANOS : Math.min(2 * interval, LONGEST_INTERVAL_NANOS);
            sentAt += elapsed;
            sending = true;
            number = ++lastSent;
        }
        HelperThreads.execute(true, loader, () -> send(executor, number));
    }

    private void send(Executor executor, long number) {
        Thread sender = Thread.currentThread();
        try {
            executor.execute(() -> {
                if (Thread.currentThread() != sender) { // A probe that ran inline has passed no queue.
                    answered(number);
                }
            });
        } catch (RuntimeException full) {
            // The probe stays unanswered, and a later one tries again.
        } finally {
            sending = false;
        }
    }

    private synchronized void answered(long number) {
        lastAnswered = Math.max(lastAnswered, number);
    }
}

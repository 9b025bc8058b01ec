package dev.signals.loop.executors;

import dev.signals.internal.HelperThreads;
import dev.signals.internal.WeakIdentityMap;
import java.lang.ref.WeakReference;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether an executor that hides its queue has dropped a task. A probe is an empty task. If it runs while an
 * earlier task has not started, that task was probably discarded. If it is refused, the executor may have stopped.
 *
 * <p>A probe takes a place in somebody else's queue. So all lanes on an executor share one, and the next is sent only
 * when that one has run or been collected, or else after a wait that grows tenfold each time.
 */
public final class DiscardProbe {
    private static final WeakIdentityMap<Executor, DiscardProbe> BY_EXECUTOR = new WeakIdentityMap<>();
    private static final long SHORTEST_WAIT_NANOS = 1_000_000_000;

    // Guarded by this.
    private WeakReference<@Nullable Runnable> accepted = new WeakReference<>(null);
    private long sentAt = System.nanoTime() - Long.MAX_VALUE / 2; // Long before any lane began to wait.
    private long wait = SHORTEST_WAIT_NANOS;
    private boolean sending;

    // When the last probe that ran, and the last that showed a stop, were sent.
    private volatile long ranFrom = sentAt;
    private volatile long stoppedFrom = sentAt;

    /** Used only by the helper that is sending. */
    private @Nullable Refusals refusals;

    public static DiscardProbe of(Executor executor) {
        return BY_EXECUTOR.getOrCreate(executor, unused -> new DiscardProbe());
    }

    public boolean hasRunSince(long nanoTime) {
        return ranFrom - nanoTime > 0;
    }

    public boolean hasShownStopSince(long nanoTime) {
        return stoppedFrom - nanoTime > 0;
    }

    /** Sends a probe, unless the last one is too recent or may still be queued. It does not wait. */
    public synchronized void sendIfDue(Executor executor, @Nullable ClassLoader loader) {
        long now = System.nanoTime();
        long least = accepted.get() == null || ranFrom == sentAt ? SHORTEST_WAIT_NANOS : wait;
        if (!sending && now - sentAt >= least) {
            HelperThreads.execute(true, loader, () -> send(executor, now));
            sending = true;
            sentAt = now;
            wait = least * 10;
        }
    }

    private void send(Executor executor, long time) {
        Thread sender = Thread.currentThread();
        Runnable probe = () -> {
            if (Thread.currentThread() != sender) { // A probe that ran inline has passed no queue.
                ranFrom = time;
            }
        };
        try {
            executor.execute(probe);
            refusals = null;
        } catch (RuntimeException refusal) {
            refusals = Refusals.add(refusals, refusal);
            stoppedFrom = refusals.showStop() ? time : stoppedFrom;
        } finally {
            synchronized (this) {
                accepted = new WeakReference<>(refusals == null ? probe : null);
                sending = false;
            }
        }
    }
}

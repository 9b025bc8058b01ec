package dev.signals.engine.connections;

import dev.signals.internal.Failures;
import dev.signals.internal.StateContext;
import dev.signals.loop.waiting.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs the callbacks of {@code whileConnected}. One thread at a time runs them, until they agree with the list.
 *
 * <p>A connect that finds another thread in a callback waits for it, or an event that follows the connect could be missed.
 * That callback is user code, and may itself be waiting for the connecting thread. So the wait is given up in a deadlock, and
 * after {@link #PATIENCE} for the deadlocks that cannot be seen. The source is then started after the connect has returned.
 */
public final class LazySource implements ConnectionWatcher {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Runnable start;
    private final Runnable stop;

    /** The thread that is running the callbacks, if any. Only that thread clears it. */
    private volatile @Nullable Thread runner;

    // Guarded by the list.
    private final List<Wait> waiting = new ArrayList<>(0);
    private boolean started;

    private LazySource(Runnable start, Runnable stop) {
        this.start = start;
        this.stop = stop;
    }

    public static void attach(ConnectionList list, Runnable start, Runnable stop) {
        LazySource source = new LazySource(start, stop);
        if (!list.watch(source)) {
            throw new IllegalStateException(list + " has a whileConnected pair already. Do all the work in one");
        }
        source.connectionsChanged(list, true);
    }

    @Override
    public void connectionsChanged(ConnectionList list, boolean connected) {
        while (true) {
            Wait wait;
            synchronized (list) {
                if (runner == null && started == list.isEmpty()) {
                    runner = Thread.currentThread();
                    break;
                } else if (runner == null || runner == Thread.currentThread() || !connected) {
                    return;
                }
                wait = new CallbackWait(list);
                waiting.add(wait);
            }
            wait.await();
            if (wait.failure() != null) {
                return;
            }
        }
        Thread self = Thread.currentThread();
        try {
            runCallbacks(list);
        } finally {
            if (runner == self) {
                runner = null; // The stack overflowed between two callbacks.
            }
        }
    }

    /** After a start that failed, each connect that has waited tries again, and so gets a failure of its own. */
    private void runCallbacks(ConnectionList list) {
        Throwable failure = null;
        List<Wait> released = null;
        while (released == null) {
            boolean starting = !started; // Only the runner writes it.
            Throwable thrown = null;
            try {
                StateContext.runUntracked(starting ? start : stop);
            } catch (Throwable next) {
                thrown = next;
            }
            synchronized (list) {
                boolean failedToStart = starting && thrown != null;
                if (!failedToStart) {
                    started = starting;
                    list.pin(starting);
                }
                if (failedToStart || started != list.isEmpty()) {
                    runner = null;
                    released = new ArrayList<>(waiting);
                    waiting.clear();
                }
            }
            failure = thrown == null ? failure : Failures.add(failure, thrown);
        }
        released.forEach(Wait::skip);
        Failures.rethrow(failure);
    }

    private final class CallbackWait extends Wait {
        private final ConnectionList list;

        CallbackWait(ConnectionList list) {
            super(PATIENCE, false);
            this.list = list;
        }

        @Override
        protected @Nullable Object target() {
            return runner;
        }

        @Override
        protected boolean isOptional() {
            return true;
        }

        @Override
        public String toString() {
            return "the start of " + list;
        }
    }
}

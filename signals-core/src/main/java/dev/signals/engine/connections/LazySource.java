package dev.signals.engine.connections;

import dev.signals.internal.Failures;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs the callbacks of {@code whileConnected}. One thread at a time runs them, until they agree with the list. */
public final class LazySource implements ConnectionWatcher {
    private final Runnable start;
    private final Runnable stop;

    /** The changes yet to be handled. Whoever raises it from zero runs the callbacks until it is zero again. */
    private final AtomicInteger requests = new AtomicInteger();

    /** Needs no lock, since {@link #requests} hands it from thread to thread. */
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
        if (requests.getAndIncrement() > 0) {
            return;
        }
        Throwable failure = null;
        for (int taken = 1; taken > 0; taken = requests.addAndGet(-taken)) {
            boolean was = started;
            if (list.isEmpty() == was) {
                failure = Failures.attempt(failure, this::flip);
            }
            if (started != was) {
                synchronized (list) {
                    list.pin(started);
                }
            }
        }
        Failures.rethrow(failure);
    }

    private void flip() {
        if (started) {
            started = false;
            stop.run();
        } else {
            start.run();
            started = true;
        }
    }
}

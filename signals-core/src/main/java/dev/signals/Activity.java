package dev.signals;

import dev.signals.internal.Failures;
import java.util.concurrent.atomic.AtomicInteger;

/** Starts and stops a lazy source. One thread at a time runs the callbacks, until they agree with the count. */
final class Activity {
    private final Runnable start;
    private final Runnable stop;
    private final AtomicInteger requests = new AtomicInteger();

    /** Handed from thread to thread through {@link #requests}. */
    private boolean started;

    Activity(Runnable start, Runnable stop) {
        this.start = start;
        this.stop = stop;
    }

    void update(ConnectionList list) {
        if (requests.getAndIncrement() > 0) {
            return;
        }
        Throwable failure = null;
        for (int taken = 1; taken > 0; taken = requests.addAndGet(-taken)) {
            if (list.isEmpty() == started) {
                failure = Failures.attempt(failure, this::flip);
                list.keepForClose(list, started);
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

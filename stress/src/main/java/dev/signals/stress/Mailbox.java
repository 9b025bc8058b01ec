package dev.signals.stress;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;

/** An executor for one lane, which hands over one batch at a time. An actor runs it. */
final class Mailbox implements Executor {
    private final AtomicReference<Runnable> batch = new AtomicReference<>();

    @Override
    public void execute(Runnable next) {
        batch.set(next);
    }

    /** Runs the batch, if the lane has asked for one; returns whether it had. */
    boolean run() {
        Runnable next = batch.get();
        if (next != null) {
            batch.set(null);
            next.run();
        }
        return next != null;
    }
}

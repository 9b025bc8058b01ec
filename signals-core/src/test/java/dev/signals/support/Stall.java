package dev.signals.support;

import static dev.signals.support.Sync.await;

import java.util.concurrent.CountDownLatch;

/** A point at which one thread stops until the test lets it go. */
public final class Stall {
    private final CountDownLatch entered = new CountDownLatch(1);
    private final CountDownLatch released = new CountDownLatch(1);

    Stall() {}

    /** Stops the caller, unless the stall has been released. */
    public void hold() {
        entered.countDown();
        await(released);
    }

    /** Waits until a thread has come to {@link #hold}. */
    public Stall reached() {
        await(entered);
        return this;
    }

    public void release() {
        released.countDown();
    }
}

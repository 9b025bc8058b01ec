package consumer;

import dev.signals.MutableSignal;
import dev.signals.Signal;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.NullMarked;

/** A plain Java thread that emits 1, 2, 3 and so on until it is closed, whether or not anybody listens. */
@NullMarked
public final class Worker implements AutoCloseable {
    private final MutableSignal<Integer> progress = new MutableSignal<>();
    private final Semaphore abandoned = new Semaphore(0);
    private final Thread thread = new Thread(this::count, "worker");

    public Worker() {
        progress.whileConnected(() -> {}, abandoned::release);
        thread.setDaemon(true);
        thread.start();
    }

    public Signal<Integer> progress() {
        return progress;
    }

    /** Waits for the last listener to disconnect, and returns whether it did so in time. */
    public boolean awaitNoListener(long seconds) throws InterruptedException {
        return abandoned.tryAcquire(seconds, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void count() {
        for (int step = 1; !thread.isInterrupted(); step++) {
            progress.emit(step);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
    }
}

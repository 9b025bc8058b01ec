package dev.signals.loop.waiting;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** An event that happens once on a loop, such as its end. Unlike a JDK latch, its waits are visible to the deadlock detector. */
public final class Latch {
    private final WaitTarget loop;
    private final String event;
    private final Set<Wait> waits = ConcurrentHashMap.newKeySet();
    private volatile boolean open;

    public Latch(WaitTarget loop, String event) {
        this.loop = loop;
        this.event = event;
    }

    public void open() {
        open = true;
        for (Wait wait : waits) {
            wait.skip();
        }
    }

    public boolean isOpen() {
        return open;
    }

    public Wait newWait(@Nullable Duration timeout, boolean interruptible) {
        Wait wait = new Wait(timeout, interruptible) {
            @Override
            protected Object target() {
                return loop;
            }

            @Override
            protected boolean isForCall() {
                return false;
            }

            @Override
            protected void ended() {
                waits.remove(this);
            }

            @Override
            public String toString() {
                return event + " of " + loop;
            }
        };
        waits.add(wait);
        if (open) {
            wait.skip();
        }
        return wait;
    }

    /**
     * Waits for a thread that has opened its latch to end, so that it does not outlive a close. The wait is limited to a
     * second, because the thread may be running a waiter's callback, and the detector cannot see a join.
     */
    public static void joinFinishing(@Nullable Thread thread) {
        if (thread == null || thread == Thread.currentThread()) {
            return;
        }
        boolean interrupted = Thread.interrupted();
        try {
            thread.join(1000);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}

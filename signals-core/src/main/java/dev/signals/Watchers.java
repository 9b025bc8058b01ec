package dev.signals;

import dev.signals.loop.waiting.Wait;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The sleeping waits that must hear when one connection is cancelled. */
final class Watchers {
    private Set<Wait> waits = new LinkedHashSet<>(2);

    void add(Wait wait) {
        synchronized (this) {
            waits.add(wait);
        }
        if (wait.isDone()) {
            remove(wait);
        }
    }

    synchronized void remove(Wait wait) {
        if (waits.remove(wait) && waits.isEmpty()) {
            waits = new LinkedHashSet<>(2); // A set never shrinks by itself.
        }
    }

    /** Frees the emitters whose calls were cancelled, and those who wait for the last running call. */
    void linkCancelled() {
        List<Wait> present;
        synchronized (this) {
            present = new ArrayList<>(waits);
        }
        for (Wait wait : present) {
            if (wait instanceof IdleWait idle) {
                idle.check();
            } else {
                wait.skip();
            }
        }
    }
}

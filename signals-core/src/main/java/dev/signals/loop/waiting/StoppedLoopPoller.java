package dev.signals.loop.waiting;

import dev.signals.internal.Failures;
import dev.signals.loop.LoopClock;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Looks now and then whether the loops that callbacks wait for still run, as a blocked thread does for itself. Nobody
 * announces a dead thread or a discarded batch. One alarm serves all waits, and ends with the last.
 */
final class StoppedLoopPoller {
    private static final Duration ROUND = Duration.ofNanos(Wait.LONGEST_LOOK_NANOS);

    // Guarded by the class. Weak, so that a wait on an abandoned loop keeps neither that loop nor the alarm.
    private static Set<Reference<Wait>> waits = new HashSet<>();
    private static boolean armed;

    private StoppedLoopPoller() {}

    /** Returns what to give to {@link #forget}. */
    static synchronized Reference<Wait> watch(Wait wait) {
        if (!armed) {
            arm();
        }
        Reference<Wait> watch = new WeakReference<>(wait);
        waits.add(watch);
        return watch;
    }

    static synchronized void forget(Reference<Wait> watch) {
        waits.remove(watch);
    }

    private static void arm() {
        LoopClock.system().after(ROUND, StoppedLoopPoller::makeRound);
        armed = true;
    }

    private static void makeRound() {
        Throwable failure = null;
        for (Wait wait : beginRound()) {
            failure = Failures.attempt(failure, wait::recheck);
        }
        Failures.rethrow(failure);
    }

    private static synchronized List<Wait> beginRound() {
        List<Wait> live = new ArrayList<>(waits.size());
        waits.removeIf(watch -> {
            Wait wait = watch.get();
            return wait == null || !live.add(wait);
        });
        armed = false;
        if (live.isEmpty()) {
            waits = new HashSet<>(); // A set never shrinks by itself.
        } else {
            arm();
        }
        return live;
    }
}

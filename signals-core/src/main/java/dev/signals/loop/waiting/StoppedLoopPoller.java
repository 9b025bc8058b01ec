package dev.signals.loop.waiting;

import dev.signals.internal.Failures;
import dev.signals.loop.LoopClock;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs checks ten times a second, to notice loops that have stopped without notice: a thread has died, or an executor has
 * discarded a task. One alarm serves all checks, and ends with the last of them.
 *
 * <p>Checks are held weakly, so that an abandoned loop can be collected. They may run user code, so each round starts on
 * time and passes over a check that is still running from an earlier round.
 */
public final class StoppedLoopPoller {
    private static final Duration INTERVAL = Duration.ofMillis(100);

    /** The head of a circular list, which makes registering and cancelling cheap. It is also the lock. */
    private static final Registration ALL = new Registration(null);

    private static boolean armed;

    private StoppedLoopPoller() {}

    /** Something to check in each round. Its calls never overlap. */
    public interface Check {
        void poll();
    }

    /** Starts polling {@code check}, which the caller must keep reachable. */
    public static Registration register(Check check) {
        Registration added = new Registration(check);
        synchronized (ALL) {
            if (!armed) {
                arm();
            }
            added.next = ALL;
            added.previous = ALL.previous;
            ALL.previous.next = added;
            ALL.previous = added;
        }
        return added;
    }

    private static void arm() {
        LoopClock.system().after(INTERVAL, StoppedLoopPoller::runRound);
        armed = true;
    }

    private static void runRound() {
        List<Registration> round = new ArrayList<>();
        synchronized (ALL) {
            for (Registration each = ALL.next; each != ALL; each = each.next) {
                round.add(each);
            }
            armed = false;
            if (!round.isEmpty()) {
                arm();
            }
        }
        Throwable failure = null;
        for (Registration each : round) {
            failure = Failures.attempt(failure, each::poll);
        }
        Failures.rethrow(failure);
    }

    /** One check's place in the list. A cancelled one links to itself. */
    public static final class Registration extends WeakReference<@Nullable Check> {
        private Registration next = this;
        private Registration previous = this;
        private volatile boolean running;

        private Registration(@Nullable Check check) {
            super(check);
        }

        /** Stops the polling. Cancelling again does nothing. */
        public void cancel() {
            synchronized (ALL) {
                previous.next = next;
                next.previous = previous;
                next = this;
                previous = this;
            }
        }

        // Not private: D8 3.3 miscompiles a reference to a private method of a nested class.
        void poll() {
            Check check = get();
            if (check == null) {
                cancel();
                return;
            }
            synchronized (ALL) {
                if (running || next == this) {
                    return;
                }
                running = true;
            }
            try {
                check.poll();
            } catch (LinkageError undeployed) {
                cancel(); // The library's class loader has been closed, and polling on would keep it alive.
            } finally {
                running = false;
            }
        }
    }
}

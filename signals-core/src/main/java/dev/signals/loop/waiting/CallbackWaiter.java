package dev.signals.loop.waiting;

import dev.signals.loop.LoopClock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a callback when a {@link Wait} ends. No thread is blocked, so an alarm enforces the timeout, and the {@link
 * StoppedLoopPoller} checks that the target still runs.
 */
final class CallbackWaiter implements Runnable, StoppedLoopPoller.Check {
    private final Wait wait;
    private final Runnable callback;
    private final List<DeadlockDetector.Entry> entries;
    private final LoopClock.@Nullable Alarm alarm;
    private final StoppedLoopPoller.Registration polling;

    /** The wait's target at the last search for a deadlock. */
    private @Nullable Object searchedTarget;

    CallbackWaiter(Wait wait, Runnable callback, List<? extends WaitTarget> within) {
        this.wait = wait;
        this.callback = callback;
        entries = within.isEmpty() ? Collections.emptyList() : new ArrayList<>(within.size());
        searchedTarget = within.isEmpty() ? null : wait.target();
        for (WaitTarget call : within) {
            DeadlockDetector.Entry entry = new DeadlockDetector.Entry(wait, null, null, call);
            entries.add(entry);
            DeadlockDetector.search(entry);
        }
        alarm = wait.timeout == null
                ? null
                : TimeoutClocks.of(wait).after(wait.timeout, () -> wait.abort(wait.timedOut()));
        polling = StoppedLoopPoller.register(this);
    }

    @Override
    public void poll() {
        wait.poll();
        // A wait for several running calls moves from one to the next, which can close a cycle with no new wait.
        Object target = entries.isEmpty() ? null : wait.target();
        if (target != searchedTarget) {
            searchedTarget = target;
            entries.forEach(DeadlockDetector::searchAgain);
        }
    }

    /** Called once, when the wait has ended. */
    @Override
    public void run() {
        unregister();
        callback.run();
    }

    void unregister() {
        polling.cancel();
        for (DeadlockDetector.Entry entry : entries) {
            DeadlockDetector.unregister(entry);
        }
        if (alarm != null) {
            alarm.cancel();
        }
    }
}

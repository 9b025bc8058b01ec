package dev.signals.loop.waiting;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What a loop or a consumer was running at one moment, and for how long. It holds only text. */
public final class Activity {
    public final long nanos;
    private final String runner;
    private final String call;

    /** Creates one for a call that started at {@code startedAt}, by {@link System#nanoTime}. */
    public Activity(WaitTarget runner, String call, long startedAt) {
        this.runner = runner.toString();
        this.call = call;
        this.nanos = Math.max(0, System.nanoTime() - startedAt);
    }

    /** What keeps {@code target} busy: its own call, or else that of the nearest host that is running one. */
    public static @Nullable Activity holdingUp(@Nullable WaitTarget target) {
        for (WaitTarget each = target; each != null; each = each.host()) {
            Activity activity = each.activity();
            if (activity != null) {
                return activity;
            }
        }
        return null;
    }

    /** The call and its time, without the runner. */
    public String call() {
        return call + " for " + TimeUnit.NANOSECONDS.toMillis(nanos) + " ms";
    }

    @Override
    public String toString() {
        return runner + " has been running " + call();
    }
}

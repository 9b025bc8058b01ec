package dev.signals;

import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.waiting.Activity;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A loop at the moment of {@link Diagnostics#loops}. It is immutable, and does not keep the loop alive. */
public final class LoopStatus {
    private final String name;
    private final int pendingCount;
    private final @Nullable Activity activity;

    LoopStatus(LoopCore loop) {
        name = loop.loopName();
        activity = loop.activity();
        pendingCount = loop.pendingCount();
    }

    /** The name that the loop was given. A lane with none has a description, such as {@code lane 3 over ...}. */
    public String name() {
        return name;
    }

    /** How many calls were waiting to run. */
    public int pendingCount() {
        return pendingCount;
    }

    /** The slot or task that was running, and for how long, as text for people; null if the loop was idle. */
    public @Nullable String running() {
        return activity == null ? null : activity.call();
    }

    /** How long that had been running, in real time and to within about 20 ms; zero if the loop was idle. */
    public Duration runningTime() {
        return activity == null ? Duration.ZERO : Duration.ofNanos(activity.nanos);
    }

    @Override
    public String toString() {
        return name + ": " + pendingCount + " pending, " + (activity == null ? "idle" : "running " + running());
    }
}

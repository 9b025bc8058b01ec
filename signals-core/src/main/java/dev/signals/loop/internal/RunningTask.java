package dev.signals.loop.internal;

import dev.signals.loop.waiting.Activity;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The task that a loop is running, or null, for other threads to read. One holder serves the tasks that start at the same
 * {@link CoarseClock} time. So a busy loop seldom writes its own fields, which producers read, and the holder stays in the
 * young generation, where storing a reference needs no fence.
 */
final class RunningTask extends AtomicReference<@Nullable Object> {
    static final RunningTask NONE = new RunningTask(0);

    private final long startedAt;

    private RunningTask(long startedAt) {
        this.startedAt = startedAt;
    }

    /** Shows {@code task} as the loop's running one. {@code outer} is the loop's present holder. */
    static RunningTask begin(LoopCore loop, RunningTask outer, Object task) {
        long now = CoarseClock.now();
        RunningTask holder = outer;
        if (outer.startedAt != now || outer.get() != null) {
            holder = new RunningTask(now);
            loop.running = holder;
        }
        holder.lazySet(task);
        return holder;
    }

    /** Ends the task. If it ran nested, the task around it is the running one again. */
    void end(LoopCore loop, RunningTask outer) {
        lazySet(null);
        if (outer != this && outer.get() != null) {
            loop.running = outer;
        }
    }

    @Nullable
    Activity activity(LoopCore loop) {
        Object task = get();
        if (task == null) {
            return null;
        }
        return new Activity(loop, task instanceof Task own ? own.describe() : Task.describe(task), startedAt);
    }
}

package dev.signals.loop.internal;

import dev.signals.loop.waiting.Activity;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Shows other threads what a loop is running. A slot has marked its {@link ThreadState} anyway, so a queued call stores
 * nothing here. Any other task is this reference's value while it runs.
 *
 * <p>One instance serves the tasks of one run of the loop that start at the same {@link CoarseClock} time. So a busy loop
 * seldom writes its own fields, which producers read. Whoever runs a loop clears {@link LoopCore#running} first and
 * restores it afterwards, which gives a nested run an instance of its own.
 */
public final class RunningTask extends AtomicReference<@Nullable Object> {
    final long startedAt;
    private final ThreadState thread;

    /** Where the mark of a slot is that the loop itself has called. */
    private final int depth;

    /** A task of the library's own. */
    public interface Described {
        /** Says what the task does, in words that can follow "is running". Any thread may ask, so it runs no user code. */
        String describe();
    }

    RunningTask(long startedAt, ThreadState thread) {
        this.startedAt = startedAt;
        this.thread = thread;
        this.depth = thread.depth();
    }

    /** Describes a user's task. */
    public static String describe(Object task) {
        return "a task (" + nameOf(task.getClass()) + ")";
    }

    /** Names a user's task by its class, or by the class that contains it if it is a lambda. */
    public static String nameOf(Class<?> task) {
        String type = task.getName();
        int generated = type.indexOf("$$");
        return generated < 0 ? type : "a lambda in " + type.substring(0, generated);
    }

    /** The task, or the mark of the slot that the loop itself has called. */
    @Nullable
    Object subject() {
        Object task = get();
        return task != null ? task : thread.depth() > depth ? thread.markAt(depth) : null;
    }

    @Nullable
    Activity activity(LoopCore loop) {
        Object task = get();
        if (task != null) {
            return new Activity(loop, task instanceof Described own ? own.describe() : describe(task), startedAt);
        }
        Object connection = thread.depth() > depth ? thread.markAt(depth) : null;
        return connection == null ? null : new Activity(loop, connection.toString(), startedAt);
    }
}

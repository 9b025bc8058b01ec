package dev.signals.engine.objects;

import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.RunningTask;
import dev.signals.loop.internal.ThreadState;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A function that is queued for an object by other means than a signal. */
public final class PostedTask implements QueuedCall.Target, CallTimer.Subject, RunningTask.Described {
    private final Runnable action;
    private final @Nullable ObjectNode guard;
    private final @Nullable Consumer<DeliveryException> onRejected;
    private boolean closesObject;

    /** While this task runs, the one in whose nested loop it does. */
    private @Nullable PostedTask outer;

    // What is reported, and the time since when it has waited. A timer's tick has its own, apart from its context.
    private CallTimer.Subject subject = this;
    private @Nullable Object queuedAt;

    /**
     * Creates a task, to give to {@link QueuedCall#post}.
     *
     * @param guard the object whose closing cancels the task, if any
     * @param onRejected is told, in place of the error handler, if the task will never run
     */
    public PostedTask(Runnable action, @Nullable ObjectNode guard, @Nullable Consumer<DeliveryException> onRejected) {
        this.action = action;
        this.guard = guard;
        this.onRejected = onRejected;
    }

    /** A task that closes an object, which it does even if its loop rejects it or the loop's thread finishes. */
    static PostedTask closing(Runnable close) {
        PostedTask task = new PostedTask(close, null, why -> close.run());
        task.closesObject = true;
        return task;
    }

    /** Has the task reported as {@code given}, waiting from now on, and returns it. Call it before posting. */
    public PostedTask reportedAs(CallTimer.Subject given) {
        subject = given;
        queuedAt = CallContext.timeOnly();
        return this;
    }

    /** The object whose closing cancels the task, if any. */
    public @Nullable ObjectNode guard() {
        return guard;
    }

    /** The object that has accepted this task as a call. A timer's tick has none, since the timer makes its own work. */
    public @Nullable ObjectNode receiver() {
        return subject == this ? guard : null;
    }

    /** Whether the thread is inside a task of one of these objects, as it is in a nested loop. */
    public static boolean isInsideTaskOf(Set<ObjectNode> objects, ThreadState thread) {
        for (PostedTask task = (PostedTask) thread.postedTask; task != null; task = task.outer) {
            if (objects.contains(task.guard)) {
                return true;
            }
        }
        return false;
    }

    private boolean isCancelled() {
        return guard != null && guard.isClosed();
    }

    @Override
    public void run(@Nullable Object value, LoopCore loop, ThreadState thread) {
        if (isCancelled()) {
            return;
        }
        // A task with no guard is the library's own, such as a coroutine's dispatch, and is not a call to report.
        CallTimer timer = guard == null ? null : CallTimer.start(subject == this ? value : queuedAt, subject, loop);
        outer = (PostedTask) thread.postedTask;
        thread.postedTask = this;
        try {
            loop.show(this);
            if (value instanceof CallContext context) {
                context.run(action, null, failure -> {
                    CallTimer.failed(timer, failure);
                    loop.report(failure, action);
                });
            } else {
                action.run();
            }
        } finally {
            thread.postedTask = outer;
            outer = null;
            CallTimer.stop(timer);
            loop.show(null);
        }
    }

    @Override
    public void rejected(@Nullable Object value, LoopCore loop, DeliveryException why, boolean report) {
        if (onRejected != null) {
            onRejected.accept(why);
        } else if (!isCancelled()) {
            DrainState drain = guard == null ? null : guard.drainState();
            if (drain != null) {
                drain.lostCalls.incrementAndGet();
            }
            if (report) {
                CallContext.report(value, loop, why, action);
            }
        }
    }

    @Override
    public Object source() {
        return action;
    }

    @Override
    public CallNames callNames() {
        return new CallNames("invokeLater", RunningTask.nameOf(action.getClass()));
    }

    @Override
    public String describe() {
        return subject != this ? subject.toString() : RunningTask.describe(action);
    }

    @Override
    public String toString() {
        return describe();
    }

    @Override
    public boolean isDeferredClose() {
        return closesObject;
    }
}

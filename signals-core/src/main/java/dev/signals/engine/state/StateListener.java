package dev.signals.engine.state;

import dev.signals.Connection;
import dev.signals.engine.identity.SlotIdentity;
import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A node that runs user code when its inputs change, and the user's handle on it. A commit makes it due, and the {@link
 * Notifier} then runs it in three steps: {@link #begin} under the lock, {@link #call} outside it, and {@link #finish} under it
 * again. The graph's lock guards the fields, apart from those that only the running thread uses.
 *
 * <table>
 * <caption>States</caption>
 * <tr><th>State<th>Meaning<th>Next
 * <tr><td>Active<td>Changes are delivered<td>Blocked, ended
 * <tr><td>Blocked<td>Changes are skipped, and caught up with when it becomes active<td>Active, ended
 * <tr><td>Ended<td>It was disconnected, or its receiver has closed<td>
 * </table>
 */
public abstract class StateListener extends StateNode implements Connection, Comparable<StateListener> {
    private static final int ACTIVE = 0;
    private static final int BLOCKED = 1;
    private static final int ENDED = 2;

    private static final AtomicIntegerFieldUpdater<StateListener> STATE =
            AtomicIntegerFieldUpdater.newUpdater(StateListener.class, "state");
    private static final AtomicLong STARTED = new AtomicLong();

    /** Listeners that are due together are called in this order. */
    final long order = STARTED.incrementAndGet();

    /** Null if there is no receiver. */
    final @Nullable ReceiverChannel channel;

    /** Whether an input may have changed since the last run began. */
    boolean due;

    /** The {@link ThreadContext#round} that has it on a list. A nested set leaves it there, and so keeps its place. */
    long dueFor;

    /** The last set that made it due. */
    @Nullable
    Trigger trigger;

    /** Whether an overflow has cut the last call short, so that the next is made even if nothing has changed. */
    boolean interrupted;

    /** The {@link ThreadContext#round} that is running it, or 0. */
    long runner;

    /** Whether the runner must look at it once more, as another thread or a nested set has found it running. */
    boolean again;

    private @Nullable Cleanups cleanups;
    private volatile int state;

    StateListener(Graph graph, @Nullable ReceiverChannel channel) {
        super(graph, UNLINKED);
        this.channel = channel;
    }

    /** Prepares a run under the lock, and returns what {@link #call} is given. */
    abstract @Nullable Object begin(ThreadContext context, Graph locked, boolean wasDue);

    /** Runs the user's code if there is a change for it. */
    abstract void call(ThreadContext context, @Nullable Object prepared);

    /** Ends a run under the lock. */
    void finish(ThreadContext context, Graph locked) {}

    /** Lets go of the user's code and values, under the lock, once it has ended and is not running. */
    abstract void forget();

    /** The user's slot or action, or null once ended. */
    abstract @Nullable Object code();

    /** Either "observer" or "effect". */
    public abstract String kind();

    /** Whether a run has anything to do. */
    boolean isPending() {
        return due;
    }

    /** Whether a nested set may call it again while it is running. */
    boolean mayNest(ThreadContext context) {
        return false;
    }

    /** Does what can be done on the setter's thread for a call that must be queued, and returns whether to queue it. */
    boolean prepareQueuedCall(ThreadContext context) {
        return true;
    }

    /** Makes it due for a start or an unblocking. */
    void makeDue(ThreadContext context, Graph locked, @Nullable Trigger by) {
        due = true;
        trigger = by;
    }

    /** Makes it due for a commit. */
    void markDue(ThreadContext context, @Nullable Trigger by, @Nullable DueList list) {
        due = true;
        if (trigger != by) {
            trigger = by;
        }
        if (dueFor != context.round && list != null) {
            list.add(this);
            dueFor = context.round;
        }
    }

    /** Runs it, or has its receiver's loop do so. It is entered and left with the lock held, and returns that graph. */
    final Graph visit(ThreadContext context, Graph locked) {
        dueFor = 0;
        if (channel == null) {
            return run(context, locked, false);
        } else if (state != ACTIVE || !isPending()) {
            return locked;
        }
        locked.unlock();
        try {
            channel.dispatch(context);
        } catch (Throwable failure) {
            failed(context, failure, false);
        }
        return graph.lock(context.id);
    }

    /** Runs it here, unless it is running already. It is entered and left with the lock held, and returns that graph. */
    final Graph run(ThreadContext context, Graph locked, boolean queued) {
        long outer = runner;
        if (state != ACTIVE || !isPending()) {
            return locked;
        } else if (outer != 0 && !mayNest(context)) {
            again = true;
            return locked;
        }
        Graph held = locked;
        boolean wasDue = due;
        try {
            runner = context.round;
            due = false;
            Object prepared = begin(context, held, wasDue);
            Trigger by = trigger;
            if (by != null) {
                trigger = null;
            }
            held.unlock();
            callFor(context, prepared, by, queued);
            held = graph.lock(context.id);
            finish(context, held);
            if (context.view != null) {
                context.view.stop();
                context.view.thaw();
            }
            if (state == ENDED && cleanups != null) {
                held.unlock();
                cleanUp(context);
                held = graph.lock(context.id);
            }
            release(context, outer);
            return held;
        } catch (Throwable overflow) {
            runner = outer;
            due = true;
            interrupted = true;
            if (held.holder == context.id) {
                held.holder = 0;
            }
            throw overflow;
        }
    }

    private void release(ThreadContext context, long outer) {
        if (state == ENDED) {
            forget();
        } else if (again && outer == 0) {
            context.deferred().add(this);
            again = false;
        }
        runner = outer;
    }

    private void callFor(ThreadContext context, @Nullable Object prepared, @Nullable Trigger by, boolean queued) {
        NestedSet cause = by == null || queued ? null : by.cause;
        if (context.cause != cause) {
            context.cause = cause;
        }
        if (context.channel != channel) {
            context.channel = channel;
        }
        boolean repeating = interrupted;
        try {
            if (by != null && by.carried != null && (queued || by.thread != context.id)) {
                callInside(by.carried, context, prepared);
            } else {
                call(context, prepared);
            }
            interrupted = false;
        } catch (Throwable failure) {
            context.mode = 0;
            interrupted = false;
            failed(context, failure, repeating);
        } finally {
            if (context.cleanups != null) {
                cleanups = context.cleanups;
                context.cleanups = null;
            }
        }
    }

    private void callInside(CallContext carried, ThreadContext context, @Nullable Object prepared) {
        Runnable restore = carried.enter();
        try {
            call(context, prepared);
        } finally {
            restore.run();
        }
    }

    /** A call that overflowed may only have been too deep in the stack, so it is repeated once when there is room. */
    private void failed(ThreadContext context, Throwable failure, boolean repeating) {
        context.fail(failure);
        if (failure instanceof StackOverflowError && !NestedSet.isEndlessCycle(NestedSet.withoutWrapper(failure))) {
            Graph locked = graph.lock();
            try {
                interrupted = true;
                if (!repeating) {
                    DueList list = new DueList(1);
                    list.add(this);
                    due = true;
                    list.next = context.interrupted;
                    context.interrupted = list;
                }
            } finally {
                locked.holder = 0;
            }
        }
    }

    /** Runs what the last call has registered. Only the thread that is running the listener may call it. */
    final void cleanUp(ThreadContext context) {
        Cleanups registered = cleanups;
        if (registered != null) {
            cleanups = null;
            Throwable failure = registered.close();
            if (failure != null) {
                context.fail(failure);
            }
        }
    }

    /** Starts now, or inside a batch when that has ended. A failure to start ends the listener. */
    final Connection open(StateNode subject, Object code) {
        if (channel != null) {
            channel.connect(this, subject, code);
        }
        ThreadContext context = ThreadContext.current();
        context.afterBatch(() -> {
            try {
                Notifier.call(context, this, false);
            } catch (Throwable failure) {
                Failures.rethrow(Failures.attempt(failure, this::disconnect));
            }
        });
        return this;
    }

    /** Stops following changes. The clean-ups run here, unless a call is running, whose thread then runs them. */
    final boolean end() {
        ThreadContext context = ThreadContext.current();
        Cleanups registered;
        Graph locked = graph.lock();
        try {
            if (state == ENDED) {
                return false;
            }
            registered = endLocked(context, locked);
        } finally {
            locked.holder = 0;
        }
        Throwable failure = registered == null ? null : registered.close();
        Failures.rethrow(context.deferred == null ? failure : Failures.attempt(failure, context::flush));
        return true;
    }

    /** Does the part of {@link #end} that needs the lock, and returns the clean-ups that are left to the caller. */
    final @Nullable Cleanups endLocked(ThreadContext context, Graph locked) {
        state = ENDED;
        trigger = null;
        Edges.setInputs(context, locked, this, NO_INPUTS);
        if (runner != 0) {
            return null;
        }
        Cleanups registered = cleanups;
        cleanups = null;
        forget();
        return registered;
    }

    @Override
    final boolean isObserved() {
        return state != ENDED;
    }

    final boolean isActive() {
        return state == ACTIVE;
    }

    /** The receiver, or null if there is none or the listener has ended. */
    public final @Nullable ObjectNode receiver() {
        return channel == null ? null : channel.receiver;
    }

    /** Names the slot or the action. */
    public final String codeName() {
        return SlotIdentity.describe(code());
    }

    @Override
    public final int compareTo(StateListener other) {
        return Long.compare(order, other.order);
    }

    @Override
    public final String toString() {
        ObjectNode receiver = receiver();
        return state == ENDED
                ? "an " + kind() + " that has ended"
                : "an " + kind() + (receiver == null ? "" : " on " + receiver) + " (" + codeName() + ")";
    }

    @Override
    public final boolean disconnect() {
        try {
            return end();
        } finally {
            if (channel != null) {
                channel.connection().disconnect();
            }
        }
    }

    @Override
    public final void disconnectAndWait() {
        if (channel == null) {
            throw new IllegalStateException("An observer or effect with no receiver leaves no trace of its calls to"
                    + " wait on, and was left as it is. Give it a receiver; one with no loop keeps its calls inside"
                    + " the set");
        }
        try {
            end();
        } finally {
            channel.connection().disconnectAndWait();
        }
    }

    @Override
    public final boolean isConnected() {
        return state != ENDED;
    }

    @Override
    public final boolean setBlocked(boolean blocked) {
        if (blocked) {
            return !STATE.compareAndSet(this, ACTIVE, BLOCKED) && isBlocked();
        } else if (!STATE.compareAndSet(this, BLOCKED, ACTIVE)) {
            return false;
        }
        ThreadContext context = ThreadContext.current();
        context.afterBatch(() -> Notifier.call(context, this, false));
        return true;
    }

    @Override
    public final boolean isBlocked() {
        return state == BLOCKED;
    }

    @Override
    public final long droppedCount() {
        return channel == null ? 0 : channel.connection().droppedCount();
    }
}

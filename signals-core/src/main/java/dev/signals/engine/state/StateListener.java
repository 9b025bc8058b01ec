package dev.signals.engine.state;

import dev.signals.Connection;
import dev.signals.engine.identity.SlotIdentity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The handle of an observer or an effect.
 *
 * <table>
 * <caption>States</caption>
 * <tr><th>State<th>Meaning<th>Next
 * <tr><td>Active<td>Changes are delivered<td>Blocked, ended
 * <tr><td>Blocked<td>Changes are skipped, and caught up with when it becomes active<td>Active, ended
 * <tr><td>Ended<td>It was disconnected, or its receiver has closed<td>
 * </table>
 */
public abstract class StateListener implements Connection {
    private static final int ACTIVE = 0;
    private static final int BLOCKED = 1;
    private static final int ENDED = 2;
    private static final AtomicIntegerFieldUpdater<StateListener> STATE =
            AtomicIntegerFieldUpdater.newUpdater(StateListener.class, "state");

    /** Null if there is no receiver. It is set before the listener starts. */
    @Nullable
    ReceiverScheduler scheduler;

    private volatile int state;

    StateListener() {}

    /** Makes the first call, and begins to follow changes. */
    abstract void start(ThreadContext context);

    /** Delivers what was skipped while blocked. */
    abstract void catchUp(ThreadContext context);

    /** Stops following changes, and lets go of the user's code. It is called once. */
    abstract void release();

    /** The user's slot or action, or null once ended. */
    abstract @Nullable Object code();

    /** Either "observer" or "effect". */
    public abstract String kind();

    /** Ties the listener to a receiver, before it is opened. */
    final void connect(ReceiverChannel receiver, StateNode subject, ReceiverScheduler.Work work, Object slot) {
        receiver.subject = subject;
        ReceiverScheduler created = new ReceiverScheduler(work, receiver);
        scheduler = created;
        created.connect(slot, this::end);
    }

    /** Starts now, or inside a batch when that has ended. A failure to start ends the listener. */
    final Connection open() {
        ThreadContext context = ThreadContext.get();
        context.afterBatch(() -> {
            try {
                if (!isEnded()) {
                    start(context);
                }
            } catch (Throwable failure) {
                Failures.rethrow(Failures.attempt(failure, this::disconnect));
            }
        });
        return this;
    }

    final boolean isActive() {
        return state == ACTIVE;
    }

    final boolean isEnded() {
        return state == ENDED;
    }

    private boolean end() {
        if (STATE.getAndSet(this, ENDED) == ENDED) {
            return false;
        }
        release();
        return true;
    }

    /** The receiver, or null if there is none or the listener has ended. */
    public final @Nullable ObjectNode receiver() {
        return scheduler == null ? null : scheduler.receiver();
    }

    /** Names the slot or the action. */
    public final String codeName() {
        return SlotIdentity.describe(code());
    }

    @Override
    public final String toString() {
        ObjectNode receiver = receiver();
        return isEnded()
                ? "an " + kind() + " that has ended"
                : "an " + kind() + (receiver == null ? "" : " on " + receiver) + " (" + codeName() + ")";
    }

    @Override
    public final boolean disconnect() {
        boolean wasConnected = end();
        if (scheduler != null) {
            scheduler.connection().disconnect();
        }
        return wasConnected;
    }

    @Override
    public final void disconnectAndWait() {
        if (scheduler == null) {
            throw new IllegalStateException("An observer or effect with no receiver leaves no trace of its calls to"
                    + " wait on, and was left as it is. Give it a receiver; one with no loop keeps its calls inside"
                    + " the set");
        }
        end();
        scheduler.connection().disconnectAndWait();
    }

    @Override
    public final boolean isConnected() {
        return state != ENDED;
    }

    @Override
    public final boolean setBlocked(boolean blocked) {
        if (blocked) {
            return !STATE.compareAndSet(this, ACTIVE, BLOCKED) && isBlocked();
        }
        if (!STATE.compareAndSet(this, BLOCKED, ACTIVE)) {
            return false;
        }
        ThreadContext context = ThreadContext.get();
        context.afterBatch(() -> catchUp(context));
        return true;
    }

    @Override
    public final boolean isBlocked() {
        return state == BLOCKED;
    }

    @Override
    public final long droppedCount() {
        return scheduler == null ? 0 : scheduler.connection().droppedCount();
    }
}

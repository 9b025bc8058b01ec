package dev.signals.engine.connections;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.engine.flowcontrol.DropLedger;
import dev.signals.engine.flowcontrol.DroppableValue;
import dev.signals.engine.flowcontrol.Gate;
import dev.signals.engine.flowcontrol.Outlet;
import dev.signals.engine.identity.SlotIdentity;
import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.CallNames;
import dev.signals.engine.objects.CallTimer;
import dev.signals.engine.objects.DrainState;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A connection that has options, may queue its calls, and can be waited for. A subclass says where the calls go.
 *
 * <table>
 *   <caption>States, which change under the list's lock</caption>
 *   <tr><th>State<th>Emits<th>Queued calls<th>Entered by
 *   <tr><td>Connected<td>reach it<td>arrive<td>a connect, or unblocking
 *   <tr><td>Blocked<td>pass it by<td>arrive<td>{@code setBlocked}, from connected
 *   <tr><td>Detached<td>pass it by<td>arrive<td>the sender's close, or a single-shot's emit, from connected or blocked
 *   <tr><td>Cancelled<td>pass it by<td>are discarded<td>a disconnect or the receiver's close. It is final
 * </table>
 *
 * <p>Emitters read a link while its consumer runs its calls, so running a call writes nothing here.
 */
abstract class TrackedLink extends Link implements Outlet, CallTimer.Subject {
    static final int CONNECTED = 0;
    static final int BLOCKED = 1;
    static final int DETACHED = 2;
    static final int CANCELLED = 3;

    private static final AtomicIntegerFieldUpdater<TrackedLink> STATE =
            AtomicIntegerFieldUpdater.newUpdater(TrackedLink.class, "state");

    final ConnectionList list;
    final LinkOptions options;
    final LinkHandle handle = new LinkHandle(this);
    final @Nullable Gate gate;

    /** Null unless somebody wants the dropped values. */
    final @Nullable DropLedger ledger;

    final @Nullable Throwable connectedAt = CallContext.traceIfDebugging("Connected here");

    volatile int state;

    /** The sleeping waits that must be told of a cancel; null while there are none. Changed under the list's lock. */
    private volatile @Nullable Set<Wait> waits;

    /** Made at the first call that is reported. Threads may race to make it. */
    private @Nullable CallNames callNames;

    TrackedLink(ConnectionList list, LinkOptions given, @Nullable Consumer<@Nullable Object> consumersOnDropped) {
        this.list = list;
        this.options = given.withoutUsersObjects();
        this.ledger = given.onDropped == null && consumersOnDropped == null
                ? null
                : new DropLedger(handle, consumersOnDropped);
        this.gate = given.newGate(this);
    }

    /** Queues a value that needs neither a gate nor a wait, and wakes the consumer. */
    abstract void post(@Nullable Object value, @Nullable StateOrder order);

    /** The user's action for dropped values; null if there is none, or the link has been cancelled. */
    abstract @Nullable Consumer<@Nullable Object> onDropped();

    /** Makes the call for a value whose emitter waits; null if the link has been cancelled. */
    abstract @Nullable BlockingCall newBlockingCall(@Nullable Object value);

    /** Called under the list's lock, as the link becomes detached or cancelled. */
    void leaving(boolean wasConnected, boolean cancelled) {}

    /** What to run once no more calls will be made or queued. */
    abstract @Nullable Runnable endAction();

    /** Called outside any lock, when the link has been cancelled. It may be called again. */
    void cancelled() {}

    /** A call of the slot that is running, other than on {@code caller} or as {@code own}: a thread or a wait target. */
    abstract @Nullable Object runningCall(Thread caller, @Nullable WaitTarget own);

    /**
     * Adds the link to its list. For {@code unique}, it is compared with the links to {@code among}, or with all for null:
     * by key if it has one, else by {@code sameSlot} if that is given, else by the slot's identity.
     */
    final Connection join(
            Object original, @Nullable Object key, @Nullable ObjectNode among, @Nullable Predicate<Link> sameSlot) {
        Predicate<Link> duplicate = null;
        if (options.unique) {
            duplicate =
                    key != null ? other -> key.equals(other.key()) : sameSlot != null ? sameSlot : hasSlot(original);
        }
        list.add(this, among, duplicate);
        return handle;
    }

    /** Whether the value is a question that has its answer already. */
    final boolean isAnswered(@Nullable Object value) {
        return list.isQuery && Inquiry.of(value).isSatisfied();
    }

    /**
     * Queues a value as the options say, and returns the wait that this may cause.
     *
     * @param order for a state that a direct call can overtake
     */
    final @Nullable Wait enqueue(@Nullable Object value, @Nullable StateOrder order) {
        Object queued = wrap(copyOf(value));
        if (gate == null && (options.type == ConnectionType.BLOCKING_QUEUED || list.isQuery)) {
            Wait call = newBlockingCall(queued);
            if (call == null) {
                DroppableValue.drop(queued, false);
            }
            return call;
        }
        Wait room = null;
        if (gate != null) {
            room = gate.offer(queued);
        } else {
            post(queued, order);
        }
        if (ledger != null && queued instanceof DroppableValue droppable) {
            ledger.add(droppable);
        }
        return room;
    }

    final @Nullable Object copyOf(@Nullable Object value) {
        return options.copy == null || value == null ? value : options.copy.apply(value);
    }

    /** Adds to a value what must travel with it: its emitter's context, and the action for its being dropped. */
    final @Nullable Object wrap(@Nullable Object value) {
        Object queued = CallContext.wrap(value);
        if (ledger == null) {
            return queued;
        }
        // Read the action first. A cancel that has taken it away has taken the consumer too.
        Consumer<@Nullable Object> action = onDropped();
        WaitTarget consumer = consumer();
        if (action != null && list.isQuery) {
            Consumer<@Nullable Object> given = action;
            action = inquiry -> given.accept(Inquiry.of(inquiry).value());
        }
        return consumer == null ? queued : new DroppableValue(ledger, queued, action, consumer);
    }

    /** Runs {@code send} if the drain of the receiver lets the value in, and returns what that returns. Else drops it. */
    final @Nullable Object deliverInDrain(
            ObjectNode receiver, @Nullable Object value, Supplier<@Nullable Object> send) {
        DrainState drain = receiver.drainState();
        if (drain == null) {
            return send.get();
        }
        if (!DrainingTree.isFollowUp(receiver)) {
            dropped(ledger == null ? null : wrap(copyOf(value)), false);
            return null;
        }
        Object pause = send.get();
        drain.followUps.incrementAndGet();
        return pause;
    }

    /** Queues what flow control holds back. */
    final void flush() {
        if (gate != null) {
            gate.flush();
        }
    }

    /** Ends a single-shot and then runs {@code send}, unless another emit has been first. Returns what that returns. */
    final @Nullable Object deliverOnce(Supplier<@Nullable Object> send) {
        Runnable endAction = endAction();
        if (!leave(DETACHED, true)) {
            return null;
        }
        Throwable failure = list.tellWatcherOfDisconnect();
        if (failure != null) {
            report(failure); // Not thrown, since the one call must still arrive.
        }
        Object pause = null;
        try {
            pause = send.get();
            return pause;
        } finally {
            if (pause instanceof BlockingCall call) {
                call.afterPosting = endAction;
            } else if (endAction != null) {
                endAction.run();
            }
        }
    }

    private void report(Throwable failure) {
        WaitTarget consumer = consumer();
        if (consumer != null) {
            consumer.report(failure, handle);
        } else {
            Failures.reportUncaught(failure, handle);
        }
    }

    @Override
    final void abandon() {
        Runnable endAction = endAction();
        state = CANCELLED;
        leaving(false, true);
        handle.markEnded();
        if (endAction != null) {
            endAction.run();
        }
    }

    final boolean cancelIfConnected() {
        return isConnected() && end(CANCELLED, true);
    }

    @Override
    final boolean cancel() {
        return end(CANCELLED, false);
    }

    @Override
    final boolean detach() {
        return end(DETACHED, true);
    }

    private boolean end(int next, boolean onlyIfConnected) {
        Runnable endAction = endAction();
        boolean wasConnected = leave(next, onlyIfConnected);
        if (!wasConnected && onlyIfConnected) {
            return false;
        }
        // Each step must run even if one before it throws.
        Throwable failure = next == CANCELLED && ledger != null ? runEndAction(null, ledger::close) : null;
        if (gate != null) {
            gate.end(next == CANCELLED);
        }
        if (next == CANCELLED) {
            notifyWaits();
        }
        Throwable watchers = wasConnected ? list.tellWatcherOfDisconnect() : null;
        failure = watchers == null ? failure : Failures.add(failure, watchers);
        if (next == CANCELLED) {
            try {
                cancelled();
            } catch (Throwable thrown) {
                failure = Failures.add(failure, thrown);
            }
        }
        Failures.rethrow(wasConnected && endAction != null ? runEndAction(failure, endAction) : failure);
        return wasConnected;
    }

    /** Moves to an ended state, and returns whether the link was connected. */
    private boolean leave(int next, boolean onlyIfConnected) {
        synchronized (list) {
            boolean wasConnected = list.remove(this);
            if (wasConnected || !onlyIfConnected) {
                handle.markEnded();
                // No fence is needed: a wait registers under this lock, and RunningCallsWait makes its own.
                STATE.lazySet(this, next);
                leaving(wasConnected, next == CANCELLED);
            }
            return wasConnected;
        }
    }

    /** Has a wait told of a cancel. The caller then checks the state, so a concurrent cancel is not missed. */
    final void addWait(Wait wait) {
        synchronized (list) {
            Set<Wait> present = waits != null ? waits : new LinkedHashSet<>(2);
            present.add(wait);
            waits = present;
        }
        if (wait.isDone()) {
            removeWait(wait);
        }
    }

    final void removeWait(Wait wait) {
        synchronized (list) {
            Set<Wait> present = waits;
            if (present != null && present.remove(wait) && present.isEmpty()) {
                waits = null;
            }
        }
    }

    /** On a cancelled link, frees the emitters whose calls have not started, and whoever waits for the last running call. */
    final void notifyWaits() {
        Set<Wait> present = waits;
        if (present == null) {
            return;
        }
        List<Wait> copy;
        synchronized (list) {
            copy = new ArrayList<>(present);
        }
        for (Wait wait : copy) {
            if (wait instanceof RunningCallsWait running) {
                running.recheck();
            } else {
                wait.skip();
            }
        }
    }

    @Override
    public final void dropped(@Nullable Object value, boolean paced) {
        if (!isCancelled()) {
            handle.countDrops(1);
        }
        DroppableValue.drop(value, paced);
    }

    @Override
    public final void undelivered(@Nullable Object value, WaitTarget consumer, DeliveryException why, boolean report) {
        if (isCancelled()) {
            return;
        }
        ObjectNode receiver = receiver();
        DrainState drain = receiver == null ? null : receiver.drainState();
        if (drain != null) {
            drain.lostCalls.incrementAndGet();
        }
        dropped(value, false);
        if (report) {
            String message = "A call of " + this + " was not delivered: " + why.getMessage();
            CallContext.report(
                    DroppableValue.unwrap(value), consumer, new DeliveryException(message, why.getCause()), handle);
        }
    }

    @Override
    public final Object source() {
        return handle;
    }

    final boolean isCancelled() {
        return state == CANCELLED;
    }

    @Override
    public boolean isConnected() {
        return state < DETACHED;
    }

    final boolean isBlocked() {
        return state == BLOCKED;
    }

    final boolean setBlocked(boolean block) {
        synchronized (list) {
            boolean was = state == BLOCKED;
            if (state < DETACHED) {
                state = block ? BLOCKED : CONNECTED;
            }
            return was;
        }
    }

    @Override
    public final ConnectionList list() {
        return list;
    }

    @Override
    public final LinkOptions options() {
        return options;
    }

    @Override
    public final Connection connection() {
        return handle;
    }

    @Override
    public final CallNames callNames() {
        CallNames names = callNames;
        if (names == null) {
            names = new CallNames(list.name(), SlotIdentity.describe(original()));
            callNames = names;
        }
        return names;
    }

    @Override
    public String toString() {
        Object slot = original();
        return "the " + options + " connection from " + list
                + (slot == null ? "" : " to " + SlotIdentity.describe(slot));
    }
}

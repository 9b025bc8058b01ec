package dev.signals;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.internal.FlightEvents;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.PullLoop;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.internal.Wait;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A connection with a receiver or with options: its lifetime, and the choice of route for each value.
 *
 * <p>It is connected, then perhaps detached (no new calls, but queued ones arrive), then perhaps cancelled. Emitters
 * read it while its loop runs its calls, so running a call writes nothing here: the mark of a running slot goes on the
 * thread's own {@link ThreadState}.
 */
final class ReceiverLink extends Link implements Call.Target {
    private static final int CONNECTED = 0;
    private static final int BLOCKED = 1;
    private static final int DETACHED = 2;
    private static final int CANCELLED = 3;

    final Handle handle = new Handle(this);
    final ConnectOptions options;
    final @Nullable Gate gate;
    final @Nullable LinkInbox<?> inbox;
    final @Nullable Throwable connectedAt = Diagnostics.site("Connected here");

    private final ConnectionList list;
    private final int receiverHash;
    private final boolean alwaysQueues;
    private final boolean mayBeDirect;

    /** Whether a value needs no more than a plain direct or queued call. */
    private final boolean simple;

    /** Written under the list's lock. */
    private volatile int state = CONNECTED;

    /** Null once cancelled, and while a weak link is connected. */
    private volatile @Nullable Binding binding;

    /** A weak link's way to its binding. */
    private final @Nullable WeakReference<Binding> weakBinding;

    private @Nullable WeakReference<Anchor> anchor;

    /** The waits that must hear of a cancel. Guarded by this link. */
    private @Nullable Set<Wait> watchers;

    private ReceiverLink(ConnectionList list, ConnectOptions given, Binding binding) {
        ConnectOptions.Values values = given.values;
        binding.key = values.key;
        this.list = list;
        this.options = values.key == null ? given : given.with(next -> next.key = null);
        this.binding = binding;
        this.weakBinding = values.weak ? new WeakReference<>(binding) : null;
        this.inbox = binding.slot instanceof LinkInbox<?> own ? own : null;
        this.receiverHash = System.identityHashCode(binding.receiver);
        this.gate = Gate.of(this, values);
        this.alwaysQueues = values.alwaysQueues();
        this.mayBeDirect = !alwaysQueues && values.type != ConnectionType.BLOCKING_QUEUED;
        this.simple = gate == null
                && values.copy == null
                && !values.singleShot
                && !values.weak
                && values.type != ConnectionType.BLOCKING_QUEUED
                && values.type != ConnectionType.DIRECT
                && !(binding.slot instanceof Forward)
                && !(list.signal instanceof Query);
    }

    static Connection connect(Connectable<?> signal, ConnectOptions options, Binding binding) {
        return create(signal, options, binding).join(binding);
    }

    static ReceiverLink create(Connectable<?> signal, ConnectOptions options, Binding binding) {
        check(signal, Checks.notNull(options, "options"), binding.receiver);
        return new ReceiverLink(signal.list(), options, binding);
    }

    Connection join(Binding bound) {
        return join(bound, bound.receiver, null);
    }

    /** For {@code unique}, it compares the links to {@code among}, or all for null; by {@code sameSlot} if given. */
    Connection join(Binding bound, @Nullable SignalObject among, @Nullable Predicate<Link> sameSlot) {
        Object key = bound.key;
        Predicate<Link> duplicate = null;
        if (options.values.unique) {
            duplicate = key != null
                    ? other -> key.equals(other.key())
                    : sameSlot != null ? sameSlot : SlotIdentity.matcher(bound.original);
        }
        list.add(this, among, duplicate);
        return handle;
    }

    private static void check(Connectable<?> signal, ConnectOptions options, SignalObject receiver) {
        ConnectOptions.Values values = options.values;
        boolean blocking = values.type == ConnectionType.BLOCKING_QUEUED;
        String fault = null;
        if (signal instanceof Query && (values.alwaysQueues() || values.copy != null)) {
            fault = "a queued slot cannot answer. Use DIRECT or BLOCKING_QUEUED, with no flow control or copying";
        } else if (blocking && values.flow != ConnectOptions.Flow.NONE) {
            fault = "flow control queues values, so the emit cannot also wait for the slot. Use QUEUED; with"
                    + " bounded(n, WAIT) the emit waits for room";
        } else if (receiver == Binding.NOBODY && (blocking || values.weak || values.alwaysQueues())) {
            fault = "that needs a receiver. Connect with a SignalObject, or give a target signal an owner";
        }
        if (fault != null) {
            throw new IllegalArgumentException("Cannot connect " + signal + " as " + options + ": " + fault);
        }
    }

    @Override
    @Nullable
    Object deliver(@Nullable Object value, boolean away) {
        if (state != CONNECTED) {
            return null;
        }
        Binding bound = binding;
        if (!simple || bound == null) {
            return deliverWithOptions(value, away);
        }
        Home home = bound.receiver.home();
        ThreadState here = alwaysQueues ? null : stateIfDirect(home, away);
        if (here != null) {
            call(bound, value, here);
        } else {
            Call.post(loopOf(bound, home), this, Envelope.seal(value), true);
        }
        return null;
    }

    private static @Nullable ThreadState stateIfDirect(@Nullable Home home, boolean away) {
        if (home == null) {
            return ThreadState.get();
        }
        // Away from its emitter, a direct call could overtake what the emitter has queued.
        return away ? null : home.core.stateIfCurrent();
    }

    private @Nullable Object deliverWithOptions(@Nullable Object value, boolean away) {
        Binding bound = bound();
        if (bound == null) {
            cancel();
            return null;
        }
        boolean answering = list.signal instanceof Query;
        if (answering && Ask.of(value).isSatisfied()) {
            return null;
        }
        Home home = bound.receiver.home();
        ThreadState here = null;
        if (mayBeDirect) {
            here = options.type() == ConnectionType.DIRECT ? ThreadState.get() : stateIfDirect(home, away);
        }
        if (here == null) {
            loopOf(bound, home);
            if (answering && mayBeDirect && !away) {
                throw new DeliveryException("Cannot ask " + this + ": its receiver is on another loop, and a queued"
                        + " slot cannot answer. Connect it as BLOCKING_QUEUED");
            }
        }
        if (!options.values.singleShot) {
            return route(bound, home, here, value);
        }
        if (!leave(DETACHED, true)) {
            return null;
        }
        try {
            list.changed();
        } catch (Throwable failure) {
            report(bound, failure); // The one call must still arrive.
        }
        Object pause = null;
        try {
            pause = route(bound, home, here, value);
            return pause;
        } finally {
            if (pause instanceof BlockingCall call) {
                call.afterPosting = bound.onEnd;
            } else if (bound.onEnd != null) {
                bound.onEnd.run();
            }
        }
    }

    private @Nullable Object route(
            Binding bound, @Nullable Home home, @Nullable ThreadState here, @Nullable Object value) {
        if (here != null) {
            if (bound.slot instanceof Forward forward) {
                return Emission.start(forward.target, value);
            }
            call(bound, value, here);
            return null;
        }
        UnaryOperator<Object> copy = options.values.copy;
        Object sealed = Envelope.seal(copy == null || value == null ? value : copy.apply(value));
        if (gate != null) {
            return gate.offer(sealed);
        }
        if (!alwaysQueues && (!mayBeDirect || list.signal instanceof Query)) {
            return new BlockingCall(this, bound.receiver, sealed);
        }
        Call.post(loopOf(bound, home), this, sealed, true);
        return null;
    }

    private Home loopOf(Binding bound, @Nullable Home home) {
        if (home == null) {
            throw bound.receiver.noLoop("a call of " + this);
        }
        return home;
    }

    /** Runs the slot on this thread, marked for {@code sender()} and {@code disconnectAndWait()}. */
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    private void call(Binding bound, @Nullable Object value, ThreadState thread) {
        int depth = thread.push(handle);
        try {
            if (state != CANCELLED) {
                bound.slot.accept(value);
            }
        } finally {
            thread.depth = depth;
            if (state == CANCELLED) {
                notifyWatchers();
            }
        }
    }

    @Override
    public void run(@Nullable Object value, ThreadState thread) {
        Binding bound = bound();
        if (bound == null || bound.receiver.isClosed()) {
            return;
        }
        Object event = FlightEvents.beginSlot();
        try {
            if (value instanceof Envelope envelope) {
                envelope.open(this, inner -> call(bound, inner, thread));
            } else {
                call(bound, value, thread);
            }
        } finally {
            if (event != null) {
                FlightEvents.endSlot(event, this);
            }
        }
    }

    @Override
    public void refused(@Nullable Object value, LoopCore loop, DeliveryException why, boolean report) {
        // An inbox closes its loop as the connection ends; an emit that lost that race came after the end.
        if (state == CANCELLED || loop instanceof PullLoop) {
            return;
        }
        handle.countDrop();
        if (report) {
            loop.report(
                    new DeliveryException(
                            "A call of " + this + " was not delivered: " + why.getMessage(), why.getCause()),
                    handle);
        }
    }

    @Override
    public Object source() {
        return handle;
    }

    private void report(Binding bound, Throwable failure) {
        Home home = bound.receiver.home();
        if (home != null) {
            home.core.report(failure, handle);
        } else {
            LoopCore.reportUncaught(failure, handle);
        }
    }

    @Nullable
    Binding bound() {
        Binding bound = binding;
        return bound != null || weakBinding == null || state == CANCELLED ? bound : weakBinding.get();
    }

    @Override
    void entering() {
        Binding bound = Objects.requireNonNull(binding);
        WeakReference<ReceiverLink> entry = handle;
        if (weakBinding != null) {
            Anchor strong = new Anchor(this, bound);
            anchor = new WeakReference<>(strong);
            binding = null;
            entry = strong;
        }
        // Under the list's lock, so that a unique connect finds the link from either side.
        if (bound.receiver != Binding.NOBODY) {
            bound.receiver.ties().incoming.add(entry);
        }
    }

    @Override
    void refuse() {
        Binding bound = Objects.requireNonNull(binding);
        state = CANCELLED;
        binding = null;
        handle.ended = true;
        if (bound.onEnd != null) {
            bound.onEnd.run();
        }
    }

    boolean cancelIfConnected() {
        return isConnected() && end(CANCELLED, true);
    }

    @Override
    boolean cancel() {
        return end(CANCELLED, false);
    }

    @Override
    boolean detach() {
        return end(DETACHED, true);
    }

    private boolean end(int next, boolean onlyIfConnected) {
        Binding bound = bound();
        boolean wasConnected = leave(next, onlyIfConnected);
        if (!wasConnected && onlyIfConnected) {
            return false;
        }
        if (gate != null) {
            gate.end(next == CANCELLED);
        }
        if (next == CANCELLED) {
            notifyWatchers();
        }
        if (wasConnected) {
            Throwable failure = Failures.attempt(null, list::changed);
            Failures.rethrow(bound != null && bound.onEnd != null ? Failures.attempt(failure, bound.onEnd) : failure);
        }
        return wasConnected;
    }

    /** Moves to an ended state, and returns whether the link was connected. */
    private boolean leave(int next, boolean onlyIfConnected) {
        Binding bound = bound();
        boolean wasConnected;
        synchronized (list) {
            wasConnected = list.remove(this);
            if (!wasConnected && onlyIfConnected) {
                return false;
            }
            // From here only queued calls hold the link, so a weak one may hold its slot for them.
            binding = next == CANCELLED ? null : bound;
            state = next;
            handle.ended = true;
            Anchor strong = anchor == null ? null : anchor.get();
            if (strong != null) {
                strong.binding = null;
            }
        }
        if (bound != null && bound.receiver != Binding.NOBODY) {
            bound.receiver.ties().incoming.release();
        }
        return wasConnected;
    }

    /** Whether the receiver's close must still find this link: to cut it, or to free an emitter that waits. */
    boolean concernsReceiver() {
        return state < DETACHED || (state == DETACHED && !mayBeDirect && (gate != null || !alwaysQueues));
    }

    void watch(Wait wait) {
        synchronized (this) {
            if (watchers == null) {
                watchers = new LinkedHashSet<>();
            }
            watchers.add(wait);
        }
        if (wait.isDone()) {
            unwatch(wait);
        }
    }

    synchronized void unwatch(Wait wait) {
        if (watchers != null && watchers.remove(wait) && watchers.isEmpty()) {
            watchers = null;
        }
    }

    /** Frees the emitters whose calls were cancelled, and those who wait for the last running call. */
    void notifyWatchers() {
        List<Wait> waits;
        synchronized (this) {
            waits = watchers == null ? Collections.emptyList() : new ArrayList<>(watchers);
        }
        for (Wait wait : waits) {
            if (wait instanceof IdleWait idle) {
                idle.check();
            } else {
                wait.skip();
            }
        }
    }

    /** Whether this link calls {@code object}. A cancelled one has let go of its receiver, and goes by its hash. */
    boolean isFor(SignalObject object) {
        SignalObject receiver = receiver();
        return receiver != null ? receiver == object : receiverHash == System.identityHashCode(object);
    }

    @Override
    boolean isDirectOn(LoopCore loop) {
        SignalObject receiver = receiver();
        Home home = receiver == null ? null : receiver.home();
        return mayBeDirect
                && isConnected()
                && (options.type() == ConnectionType.DIRECT || home == null || home.core == loop);
    }

    boolean isCancelled() {
        return state == CANCELLED;
    }

    @Override
    boolean isConnected() {
        return state < DETACHED && bound() != null;
    }

    boolean isBlocked() {
        return state == BLOCKED;
    }

    boolean setBlocked(boolean block) {
        synchronized (list) {
            boolean was = state == BLOCKED;
            if (state < DETACHED) {
                state = block ? BLOCKED : CONNECTED;
            }
            return was;
        }
    }

    @Override
    ConnectionList list() {
        return list;
    }

    @Override
    @Nullable
    SignalObject receiver() {
        Binding bound = bound();
        return bound == null ? null : bound.receiver;
    }

    @Override
    @Nullable
    Object original() {
        Binding bound = bound();
        return bound == null ? null : bound.original;
    }

    @Override
    @Nullable
    Object identity() {
        Binding bound = bound();
        return bound == null ? null : bound.identity();
    }

    @Override
    @Nullable
    Object key() {
        Binding bound = bound();
        return bound == null ? null : bound.key;
    }

    @Override
    boolean isWeak() {
        return weakBinding != null;
    }

    @Override
    public String toString() {
        Binding bound = bound();
        String from = "the " + options + " connection from " + list.signal;
        if (bound == null) {
            return from;
        }
        boolean named = bound.receiver != Binding.NOBODY && inbox == null && !(bound.slot instanceof Forward);
        return from + " to " + SlotIdentity.describe(bound.original)
                + (named ? " on " + bound.receiver.describe() : "");
    }

    /** The receiver's entry for a weak link. It alone holds the binding, so receiver and slot keep only each other. */
    private static final class Anchor extends WeakReference<ReceiverLink> {
        @SuppressWarnings("unused") // Holding it is the point.
        @Nullable
        Binding binding;

        Anchor(ReceiverLink link, Binding binding) {
            super(link);
            this.binding = binding;
        }
    }
}

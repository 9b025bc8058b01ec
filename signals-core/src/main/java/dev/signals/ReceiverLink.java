package dev.signals;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.internal.FlightEvents;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.PullLoop;
import dev.signals.loop.internal.ThreadState;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A connection with a receiver or with options: its lifetime, and its plain direct and queued calls.
 * {@link Routing} adds what options ask for.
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
    final boolean alwaysQueues;
    final boolean mayBeDirect;

    /** Whether a value needs no more than a plain direct or queued call. */
    private final boolean simple;

    /** Written under the list's lock. */
    private volatile int state = CONNECTED;

    /** Null once cancelled, and while a weak link is connected. */
    private volatile @Nullable Binding binding;

    /** A weak link's way to its binding. */
    private final @Nullable WeakReference<Binding> weakBinding;

    private @Nullable WeakReference<Anchor> anchor;

    private @Nullable Watchers watchers;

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
        Routing.check(signal, Checks.notNull(options, "options"), binding.receiver);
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

    @Override
    @Nullable
    Object deliver(@Nullable Object value, boolean away) {
        if (state != CONNECTED) {
            return null;
        }
        Binding bound = binding;
        if (!simple || bound == null) {
            return Routing.deliver(this, value, away);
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

    static @Nullable ThreadState stateIfDirect(@Nullable Home home, boolean away) {
        if (home == null) {
            return ThreadState.get();
        }
        // Away from its emitter, a direct call could overtake what the emitter has queued.
        return away ? null : home.core.stateIfCurrent();
    }

    Home loopOf(Binding bound, @Nullable Home home) {
        if (home == null) {
            throw bound.receiver.noLoop("a call of " + this);
        }
        return home;
    }

    /** Runs the slot on this thread, marked for {@code sender()} and {@code disconnectAndWait()}. */
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    void call(Binding bound, @Nullable Object value, ThreadState thread) {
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
        if (bound.onEnd != null) {
            list.keepForClose(this, true);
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
        if (bound != null && bound.onEnd != null) {
            list.keepForClose(this, false);
        }
        return wasConnected;
    }

    /** Whether the receiver's close must still find this link: to cut it, or to free an emitter that waits. */
    boolean concernsReceiver() {
        return state < DETACHED || (state == DETACHED && !mayBeDirect && (gate != null || !alwaysQueues));
    }

    synchronized Watchers watchers() {
        if (watchers == null) {
            watchers = new Watchers();
        }
        return watchers;
    }

    /** Tells the waits on a cancelled link that a call may have ended. */
    void notifyWatchers() {
        Watchers present;
        synchronized (this) {
            present = watchers;
        }
        if (present != null) {
            present.linkCancelled();
        }
    }

    /** Claims a single-shot's one call; returns false if another emit has. */
    boolean useUp() {
        return leave(DETACHED, true);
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
        if (bound.slot instanceof Invocation) {
            return "invokeAndWait on " + bound.receiver.describe();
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

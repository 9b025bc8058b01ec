package dev.signals.engine.state;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.engine.connections.ConnectionList;
import dev.signals.engine.connections.Emission;
import dev.signals.engine.connections.LinkOptions;
import dev.signals.engine.connections.ReceiverLink;
import dev.signals.engine.connections.SlotBinding;
import dev.signals.engine.objects.Dependent;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Headroom;
import dev.signals.loop.internal.LoopCore;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Runs a listener on its receiver's loop: at once if the caller is there, and otherwise through one queued call, however
 * many changes come meanwhile. Both ways go through a real connection of a private signal, which gives the listener the
 * receiver's lifetime, its moves, its error handler and {@code disconnectAndWait}.
 */
public final class ReceiverChannel implements Dependent {
    private static final LinkOptions AUTO = new LinkOptions(ConnectionType.AUTO);

    /** The value of the call that {@link #queued} stands for. */
    private static final Object TASK = new Object();

    /** A listener that has queued itself this often in a row goes on without the queue, where an endless cycle is found. */
    private static final int MOST_REQUEUES = 1 << 18;

    /** Null once the connection has ended, so that an old handle does not keep the receiver alive. */
    volatile @Nullable ObjectNode receiver;

    private final ConnectionList signal;
    private final AtomicBoolean queued = new AtomicBoolean();

    // These are set before the listener starts.
    private @Nullable StateListener listener;
    private @Nullable Connection connection;
    private volatile @Nullable StateNode subject;

    /** If the connection's count has risen since, a loop has refused or discarded the queued call. */
    private volatile long droppedWhenQueued;

    /** The listeners that are queued on the loop, if this one is among them. */
    private volatile @Nullable TreeSet<StateListener> queuedWith;

    /** The {@link ThreadContext#round} in which the listener has had its turn, and must queue if it is due again. */
    private volatile long turn;

    private int requeues;
    private volatile @Nullable StrongEntry entry;

    /** Implemented by the private signal, so that a snapshot can show the observer or effect in its place. */
    public interface Handle {
        ReceiverChannel receiver();
    }

    /** Creates a channel that makes the one connection of {@code signal}. */
    public ReceiverChannel(ObjectNode receiver, ConnectionList signal) {
        this.receiver = receiver;
        this.signal = signal;
    }

    /** The observed property or the effect, or null once ended. */
    public @Nullable StateNode subject() {
        return subject;
    }

    void connect(StateListener target, StateNode shown, Object code) {
        listener = target;
        subject = shown;
        connection = ReceiverLink.connect(
                signal,
                AUTO,
                new SlotBinding(Objects.requireNonNull(receiver), code, this::called, this::objectClosed));
    }

    Connection connection() {
        return Objects.requireNonNull(connection);
    }

    private StateListener listener() {
        return Objects.requireNonNull(listener);
    }

    /** Runs the listener, or makes sure that a call is queued. The caller is in a round, and holds no lock. */
    void dispatch(ThreadContext context) {
        ObjectNode object = receiver;
        ObjectAffinity affinity = object == null ? null : object.affinity();
        if (affinity != null && affinity.core.stateIfCurrent() == null) {
            if (listener().prepareQueuedCall(context)) {
                queue(affinity.core);
            }
        } else if (affinity != null && turn == context.round && ++requeues < MOST_REQUEUES) {
            queue(affinity.core);
        } else {
            Emission.deliver(signal.snapshot(), null, false);
        }
    }

    /** Makes the listener wait behind the loop's other calls if it is due again in this round. */
    void endTurn(ThreadContext context) {
        turn = context.round;
    }

    @SuppressWarnings("unchecked")
    private void queue(LoopCore loop) {
        if (loop.stateListeners.get() == null) {
            loop.stateListeners.compareAndSet(null, new TreeSet<>());
        }
        TreeSet<StateListener> others = (TreeSet<StateListener>) Objects.requireNonNull(loop.stateListeners.get());
        if (queuedWith != others) {
            leaveQueued();
            Headroom.require();
            synchronized (others) {
                queuedWith = others;
                others.add(listener());
            }
        }
        long dropped = connection().droppedCount();
        if (!queued.getAndSet(true) || dropped != droppedWhenQueued) {
            droppedWhenQueued = dropped;
            try {
                Emission.deliver(signal.snapshot(), TASK, true);
            } catch (Throwable failure) {
                queued.set(false);
                throw failure;
            }
        }
        if (receiver == null) {
            leaveQueued();
        }
    }

    /** Takes the listener out of its loop's set, and returns those that were started before it, which it takes out too. */
    private List<StateListener> takeEarlier() {
        TreeSet<StateListener> others = queuedWith;
        List<StateListener> earlier = new ArrayList<>(0);
        if (others == null) {
            return earlier;
        }
        synchronized (others) {
            while (!others.isEmpty() && others.first().order <= listener().order) {
                StateListener first = Objects.requireNonNull(others.pollFirst());
                Objects.requireNonNull(first.channel).queuedWith = null;
                if (first != listener) {
                    earlier.add(first);
                }
            }
        }
        return earlier;
    }

    private void leaveQueued() {
        TreeSet<StateListener> others = queuedWith;
        if (others != null) {
            synchronized (others) {
                others.remove(listener());
                queuedWith = null;
            }
        }
    }

    private void called(@Nullable Object value) {
        ThreadContext context = ThreadContext.current();
        if (value == TASK) {
            queued.set(false);
            // Its call may have been queued before theirs by an earlier set, but it must not see a later set before
            // them.
            for (StateListener earlier : takeEarlier()) {
                Objects.requireNonNull(earlier.channel).runAhead();
            }
        }
        if (context.depth > 0) {
            runInRound(context);
        } else {
            runQueued(context);
        }
    }

    private void runAhead() {
        ObjectNode object = receiver;
        ObjectAffinity affinity = object == null ? null : object.affinity();
        if (affinity != null && affinity.core.stateIfCurrent() != null) {
            try {
                Emission.deliver(signal.snapshot(), null, false);
            } catch (Throwable failure) {
                affinity.core.report(failure, connection());
            }
        }
    }

    private void runInRound(ThreadContext context) {
        Graph graph = listener().graph.lock(context.id);
        try {
            graph = listener().run(context, graph, false);
            graph.unlock();
        } catch (Throwable overflow) {
            if (graph.holder == context.id) {
                graph.holder = 0;
            }
            throw overflow;
        }
    }

    /** The whole round runs in the last setter's context, and so does the report of its failure. */
    private void runQueued(ThreadContext context) {
        int before = requeues;
        endTurn(context);
        Trigger by = listener().trigger;
        ObjectNode object = receiver;
        ObjectAffinity affinity = object == null ? null : object.affinity();
        if (by != null && by.carried != null && affinity != null) {
            by.carried.run(
                    () -> Notifier.call(context, listener(), true),
                    null,
                    failure -> affinity.core.report(failure, connection()));
        } else {
            Notifier.call(context, listener(), true);
        }
        requeues = requeues == before ? 0 : requeues;
    }

    /** Makes the receiver hold the listener, whose clean-ups must run at the close even if its inputs have been dropped. */
    void keepAlive() {
        ObjectNode object = receiver;
        if (entry == null && object != null) {
            entry = new StrongEntry(this);
            object.dependents().owned().add(entry);
        }
    }

    @Override
    public void objectClosed() {
        StrongEntry held = entry;
        if (held != null) {
            held.channel = null;
        }
        receiver = null;
        subject = null;
        leaveQueued();
        listener().end();
    }

    @Override
    public boolean awaitsClose() {
        return receiver != null;
    }

    private static final class StrongEntry extends WeakReference<ReceiverChannel> {
        volatile @Nullable ReceiverChannel channel;

        StrongEntry(ReceiverChannel channel) {
            super(null);
            this.channel = channel;
        }

        @Override
        public @Nullable ReceiverChannel get() {
            return channel;
        }
    }
}

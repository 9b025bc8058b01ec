package dev.signals.engine.state;

import dev.signals.engine.connections.ConnectionList;
import dev.signals.engine.connections.ConnectionWatcher;
import dev.signals.engine.connections.Emission;
import dev.signals.engine.connections.Link;
import dev.signals.engine.connections.LinkSnapshot;
import dev.signals.engine.identity.SlotIdentity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Joins a property's node to the connection list of its {@code changed()} signal. */
public final class ChangeSignal implements ConnectionWatcher {
    private static final Object SEVERAL = new Object();

    final ValueNode node;

    /** The listener that emits, while the signal has connections. It is written under the graph's lock. */
    volatile @Nullable Emitter emitter;

    /** Counts the changes, emitted or silent. Only the emitting thread writes it. */
    long changes;

    private final Emission.Revision revision = new Emission.Revision(null, null);
    private final ConnectionList list;

    /** Implemented by the public signal, which is how the meta-object reaches a property's node. */
    public interface Handle {
        StateNode node();
    }

    /** Takes over a list that has no connections yet. */
    public ChangeSignal(ValueNode node, ConnectionList list) {
        this.node = node;
        this.list = list;
        list.watch(this);
    }

    /** The public signal. */
    public Object signal() {
        return list.signal();
    }

    List<Link> links() {
        return list.snapshot().linksTo(null);
    }

    List<String> slotNames() {
        List<String> names = new ArrayList<>();
        links().forEach(link -> names.add(SlotIdentity.describe(link.original())));
        return names;
    }

    /** The first connection starts the emitter and evaluates under one lock, so that no later connect can miss a change. */
    @Override
    public void connectionsChanged(ConnectionList changed, boolean connected) {
        ThreadContext context = ThreadContext.current();
        Graph graph = node.graph.lock(context.id);
        try {
            Emitter present = emitter;
            if (present == null && !list.snapshot().isEmpty()) {
                Emitter started = new Emitter();
                DueList subscriptions = Notifier.makeDue(context, graph, started, null);
                emitter = started;
                Notifier.run(context, graph, started, subscriptions, false);
            } else {
                if (present != null && list.snapshot().isEmpty()) {
                    emitter = null;
                    present.endLocked(context, graph);
                }
                graph.unlock();
            }
        } catch (Throwable failure) {
            if (graph.holder == context.id) {
                graph.holder = 0;
            }
            throw failure;
        }
        context.flush();
    }

    /** A change that was made before the close, but has not been emitted yet, keeps the connections until it has. */
    @Override
    public boolean postponesClose() {
        Batch batch = ThreadContext.current().batch;
        if (batch != null && batch.willEmit(this)) {
            batch.afterwards(list::objectClosed);
            return true;
        }
        Graph locked = node.graph.lock();
        try {
            Emitter present = emitter;
            if (present == null || !present.due || !present.heard) {
                return false;
            }
            present.closing = true;
            return true;
        } finally {
            locked.holder = 0;
        }
    }

    @Override
    public int extraCount() {
        return node.observers().size();
    }

    /**
     * Makes sure of an emit if a computed leaves a value that a slot has read for itself, and that may come and go between
     * two emits. Returns false if it may have gone already.
     *
     * @param markedAt the node's mark before the value was read
     */
    boolean noteRead(@Nullable Object read, long markedAt) {
        Graph locked = node.graph.lock();
        try {
            Emitter present = emitter;
            if (present != null) {
                present.noteRead(read);
            }
            return present == null || present.due || node.markedAt == markedAt;
        } finally {
            locked.holder = 0;
        }
    }

    /** The signal's listener. One thread at a time emits, and an emit nests if a slot sets the property. */
    final class Emitter extends Observer {
        /** Whether a set has reached it since its last run while the owner was neither blocked nor closed. */
        boolean heard;

        /** A source's value as of the last such set, if a silent one has followed; otherwise {@code NONE}. */
        private @Nullable Object heardValue = ValueNode.NONE;

        /** A value that a binding has read for itself, or {@code NONE}. */
        @Nullable
        Object readAhead = ValueNode.NONE;

        boolean closing;

        /** Whether the running call emits, and what a binding had read before it. */
        private boolean audible;

        private @Nullable Object readBefore = ValueNode.NONE;

        Emitter() {
            super(ChangeSignal.this.node, null);
        }

        /** The caller holds the lock. Of two different values one is sure to be left, so they count as one that equals none. */
        void noteRead(@Nullable Object read) {
            if (read != readAhead && (due || read != last)) {
                readAhead = readAhead == ValueNode.NONE ? read : SEVERAL;
            }
        }

        /**
         * Notes a set of a source, under the lock.
         *
         * @param earlier if the set is silent, a value that its batch has set audibly before, or {@code NONE}
         */
        void noteSet(@Nullable Object old, boolean silent, @Nullable Object earlier) {
            if (!silent || earlier != ValueNode.NONE) {
                heard = true;
                if (silent || heardValue != ValueNode.NONE) {
                    heardValue = silent ? earlier : ValueNode.NONE;
                }
            } else if (heard && heardValue == ValueNode.NONE) {
                heardValue = old;
            }
        }

        @Override
        void markDue(ThreadContext context, @Nullable Trigger by, @Nullable DueList list) {
            if (node instanceof ComputedNode computed) {
                heard |= context.batch != null ? context.batch.isHeard(ChangeSignal.this) : !computed.isSilenced();
            }
            super.markDue(context, by, list);
        }

        /** A computed's emit nests only under a nested loop, whose calls could not wait for the outer emit to end. */
        @Override
        boolean mayNest(ThreadContext context) {
            return runner >>> Integer.SIZE == context.id && (node instanceof SourceNode || runner != context.round);
        }

        @Override
        @Nullable
        Object begin(ThreadContext context, Graph locked, boolean wasDue) {
            audible = heard || (interrupted && !ChangeSignal.this.node.isSilenced());
            heard = false;
            Object prepared = heardValue;
            if (prepared != ValueNode.NONE) {
                heardValue = ValueNode.NONE;
                return prepared;
            } else if (readBefore != ValueNode.NONE || readAhead != ValueNode.NONE) {
                readBefore = readAhead;
                readAhead = ValueNode.NONE;
            }
            return beginRead(context, locked);
        }

        @Override
        void call(ThreadContext context, @Nullable Object prepared) {
            boolean closeAfterwards = closing;
            try {
                if (prepared instanceof View) {
                    emitIfNew(read(ChangeSignal.this.node, prepared));
                } else {
                    emit(prepared);
                }
            } finally {
                if (closeAfterwards) {
                    list.objectClosed();
                }
            }
        }

        private void emitIfNew(@Nullable Object value) {
            ValueNode observed = ChangeSignal.this.node;
            if (last == ValueNode.NONE) {
                last = value;
                if (Failure.isError(value)) {
                    Failure.unwrap(value);
                }
            } else if (isNew(observed, value)
                    || readBefore == SEVERAL
                    || (readBefore != ValueNode.NONE && !observed.same(readBefore, value))) {
                Failure.unwrap(value);
                emit(value);
            }
        }

        private void emit(@Nullable Object value) {
            LinkSnapshot links = list.snapshot();
            changes++;
            if (audible && isConnected()) {
                Emission.emitChange(links, value, revision);
            }
        }

        @Override
        Object code() {
            return ChangeSignal.this;
        }
    }
}

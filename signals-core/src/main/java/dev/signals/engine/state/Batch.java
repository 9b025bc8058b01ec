package dev.signals.engine.state;

import dev.signals.internal.Failures;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The writes that one thread holds back until its outermost {@code batch} block ends. */
public final class Batch implements Commit.Change {
    /** After this many failed commits, plain sets stop comparing, so that a busy setter cannot starve the batch. */
    private static final int COMPARED_ATTEMPTS = 3;

    private final IdentityHashMap<SourceNode, Write> writes = new IdentityHashMap<>(4);
    private final BatchSignals signals = new BatchSignals();
    private @Nullable Write first;
    private @Nullable Write last;

    /** Null until the first write, as shared runs serve until then. */
    private @Nullable Drafts drafts;

    /** The graph that the drafts have read, and its version then. */
    private @Nullable Graph graph;

    private long draftedAt = View.NO_VERSION;
    private @Nullable List<Runnable> afterwards;
    private @Nullable Throwable failure;

    private Batch() {}

    /** Runs a block in the thread's batch, or in a new one that it commits when the block returns or throws. */
    public static void run(Runnable block) {
        ThreadContext context = ThreadContext.current();
        if (context.batch != null) {
            block.run();
        } else {
            new Batch().runOutermost(context, block);
        }
    }

    /** Makes one write in a batch of its own, and returns the value that it commits. */
    static @Nullable Object writeAlone(
            ThreadContext context,
            SourceNode source,
            @Nullable Object value,
            @Nullable UnaryOperator<@Nullable Object> function) {
        Batch batch = new Batch();
        batch.runOutermost(context, () -> batch.write(context, source, value, function, null));
        return batch.writtenOr(source, value);
    }

    private void runOutermost(ThreadContext context, Runnable block) {
        context.batch = this;
        try {
            block.run();
        } catch (Throwable thrown) {
            failure = thrown;
        }
        Throwable late = null;
        try {
            commit(context);
        } catch (Throwable thrown) {
            late = thrown;
        }
        context.batch = null;
        failure = late == null ? failure : Failures.add(failure, late);
        for (int i = 0; afterwards != null && i < afterwards.size(); i++) {
            failure = Failures.attempt(failure, afterwards.get(i));
        }
        Failures.rethrow(failure);
    }

    void afterwards(Runnable action) {
        afterwards = afterwards != null ? afterwards : new ArrayList<>();
        afterwards.add(action);
    }

    @Nullable
    Drafts drafts() {
        return drafts;
    }

    /** The value that this batch has written to a source, or else the given one. */
    @Nullable
    Object writtenOr(SourceNode source, @Nullable Object otherwise) {
        Write write = writes.get(source);
        return write == null ? otherwise : write.value;
    }

    /** The way that a source's value came through bindings, as this batch sees it. */
    @Nullable
    BindingPath pathOf(SourceNode source) {
        Write write = writes.get(source);
        return write == null ? source.path : write.path;
    }

    /** The version of a source's last set, as this batch sees it. */
    long setAt(SourceNode source) {
        return writes.containsKey(source) ? source.root().version + 1 : source.markedAt;
    }

    /** Joins a graph to that of the drafts, so that one version tells whether they are still good. */
    Graph include(Graph other) {
        graph = graph == null ? other : Graph.join(graph, other);
        return graph;
    }

    /** Evaluates a computed in a new view. The drafts carry over from the last one unless another thread has committed. */
    @Nullable
    Object evaluate(View view, ComputedNode node) {
        Drafts own = Objects.requireNonNull(drafts);
        own.nextRead();
        if (draftedAt != view.version || view.snapshot != null) {
            own.invalidateAll();
        }
        draftedAt = View.NO_VERSION;
        Object value = view.evaluate(node);
        long version = view.version;
        draftedAt = view.snapshot == null ? version : View.NO_VERSION;
        return value;
    }

    /** Lets the bindings of computeds catch up before something is read or written that they may set. */
    void beforeRead(ThreadContext context, ValueNode node) {
        if (signals.hasBindingsToCopy()) {
            Run frame = context.frame();
            if (frame == null || frame.value instanceof EffectNode) {
                signals.copyBindings(this);
            }
        }
    }

    void noteCopy(PropertyBinding binding, @Nullable Object value) {
        signals.copied().put(binding, value);
    }

    /** The value that a binding has copied last in this batch, or {@code NONE}. */
    @Nullable
    Object lastCopy(PropertyBinding binding) {
        return signals.copied().getOrDefault(binding, ValueNode.NONE);
    }

    /** Whether a change of the signal's property was made while its owner was neither blocked nor closed. */
    boolean isHeard(ChangeSignal signal) {
        return signals.isHeard(signal);
    }

    /** Whether the commit may emit a signal. */
    boolean willEmit(ChangeSignal signal) {
        if (signal.node instanceof SourceNode source) {
            Write write = writes.get(source);
            return write != null && (!write.silenced || write.heard != ValueNode.NONE);
        }
        return signals.wasReached(signal);
    }

    /** Records a set, or an update if there is a function, and returns the value that the source now has in the batch. */
    @Nullable
    Object write(
            ThreadContext context,
            SourceNode source,
            @Nullable Object value,
            @Nullable UnaryOperator<@Nullable Object> function,
            @Nullable BindingPath path) {
        if (source.bound) {
            beforeRead(context, source);
        }
        Write write = writes.get(source);
        Object base = write == null ? source.committed() : write.base;
        Object present = write == null ? base : write.value;
        Object next = function == null ? value : function.apply(present);
        // An equal value is replaced by the object that runs have seen, since they compare by identity.
        if (source.same(present, next)) {
            next = present;
        } else if (base != present && source.same(base, next)) {
            next = base;
        }
        if (next == present && path != null) {
            return next; // A binding that changes nothing must not overwrite another thread's set.
        }
        write = writes.get(source);
        boolean isFirst = write == null;
        write = write != null ? write : append(new Write(source, base));
        write.record(next, function);
        if (next != present || isFirst) {
            write.heard = write.silenced ? write.heard : present == base ? ValueNode.NONE : present;
            write.silenced = source.isSilenced();
            write.path = path;
        }
        drafts = drafts != null ? drafts : new Drafts(true);
        View effect = context.effectView();
        List<ValueNode> affected = drafts.invalidate(source);
        if (effect != null) {
            effect.wrote = true;
        }
        if (next != present) {
            signals.changed(this, affected);
        }
        return next;
    }

    private Write append(Write write) {
        writes.put(write.source, write);
        if (last == null) {
            first = write;
        } else {
            last.next = write;
        }
        last = write;
        return write;
    }

    private void commit(ThreadContext context) {
        Write head = first;
        if (head == null) {
            return;
        }
        signals.copyBindings(this);
        Objects.requireNonNull(drafts).offerToNodes();
        int attempts = 0;
        do {
            for (Write write = head; write != null; write = write.next) {
                Graph.join(head.source.graph, write.source.graph);
                compare(write, attempts >= COMPARED_ATTEMPTS);
            }
            attempts++;
        } while (!Commit.apply(context, head.source, this, null, null));
    }

    /** Compares a write with its source, after running its updates again if another thread has written first. */
    private void compare(Write write, boolean force) {
        Object present = write.source.committed();
        write.forced = force && write.updates == null && write.changes;
        if (write.forced || write.comparedWith == present) {
            return;
        }
        try {
            if (write.updates != null && present != write.base) {
                Object value = present;
                for (UnaryOperator<@Nullable Object> update : new ArrayList<>(write.updates)) {
                    value = update.apply(value);
                }
                write.base = present;
                write.value = value;
            }
            write.changes = !write.source.same(present, write.value);
        } catch (Throwable thrown) {
            // As outside a batch, the property keeps its value and the caller gets the failure.
            failure = Failures.add(failure, thrown);
            write.updates = new ArrayList<>();
            write.base = present;
            write.value = present;
            write.changes = false;
        }
        write.comparedWith = present;
    }

    @Override
    public boolean apply(
            ThreadContext context,
            Graph locked,
            @Nullable Object expected,
            @Nullable Object next,
            @Nullable Trigger trigger,
            @Nullable DueList due) {
        for (Write write = first; write != null; write = write.next) {
            if (!write.forced && write.source.value != write.comparedWith) {
                return false;
            }
        }
        View effect = context.effectView();
        locked.advance(effect);
        for (Write write = first; write != null; write = write.next) {
            if (write.changes) {
                write.source.mark(context, locked, write.value, write.silenced, write.heard, trigger, due);
            } else if (effect != null) {
                effect.showOwnWrite(write.source, write.comparedWith);
            }
        }
        signals.noteCopies();
        store();
        return true;
    }

    /** Makes no call, so it happens whole or not at all. */
    private void store() {
        for (Write write = first == last ? null : first; write != null; write = write.next) {
            if (write.changes) {
                write.source.value = ValueNode.NONE;
            }
        }
        for (Write write = first; write != null; write = write.next) {
            if (write.changes) {
                write.source.path = write.path;
                write.source.value = write.value;
            }
        }
    }

    /** One source's part in the batch. */
    private static final class Write {
        final SourceNode source;

        @Nullable
        Write next;

        @Nullable
        Object value;

        /** The committed value that the updates started from. */
        @Nullable
        Object base;

        /** The functions that lead from the base to the value, or null once a set has made the base irrelevant. */
        @Nullable
        List<UnaryOperator<@Nullable Object>> updates = new ArrayList<>(0);

        @Nullable
        BindingPath path;

        /** Whether the owner was blocked or closed at the last change; if so, the last value before that, or {@code NONE}. */
        boolean silenced;

        @Nullable
        Object heard = ValueNode.NONE;

        /** The committed value that decided {@link #changes}. The commit fails if there is another, unless it is forced. */
        @Nullable
        Object comparedWith = ValueNode.NONE;

        boolean changes;
        boolean forced;

        Write(SourceNode source, @Nullable Object base) {
            this.source = source;
            this.base = base;
        }

        void record(@Nullable Object written, @Nullable UnaryOperator<@Nullable Object> function) {
            value = written;
            comparedWith = ValueNode.NONE;
            if (function == null) {
                updates = null;
            } else if (updates != null) {
                updates.add(function);
            }
        }
    }
}

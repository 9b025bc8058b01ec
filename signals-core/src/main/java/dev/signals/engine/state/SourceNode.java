package dev.signals.engine.state;

import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import dev.signals.internal.StateContext;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The node of a property that holds its value. */
public final class SourceNode extends ValueNode implements Commit.Change {
    private static final AtomicReferenceFieldUpdater<SourceNode, @Nullable Object> VALUE =
            AtomicReferenceFieldUpdater.<SourceNode, @Nullable Object>newUpdater(
                    SourceNode.class, Object.class, "value");

    /** It is {@link #NONE} while a batch stores its values, so that nobody reads one of them new and another old. */
    volatile @Nullable Object value;

    /** The overwritten values that frozen views may still read. */
    volatile Snapshot.@Nullable Kept kept;

    /** The way that the value came through bindings, or null. It is written before the value. */
    @Nullable
    BindingPath path;

    /** Whether a binding has ever set this source. */
    volatile boolean bound;

    /** Creates a node that compares values with {@code equality}, or with {@code equals} if that is null. */
    public SourceNode(@Nullable ObjectNode owner, @Nullable Object initial, @Nullable BiPredicate<?, ?> equality) {
        super(new Graph(), 0, owner, equality);
        this.value = initial;
    }

    @Override
    public @Nullable Object get() {
        ThreadContext context = (ThreadContext) StateContext.peek();
        if (context == null) {
            return committed();
        }
        Batch batch = context.batch;
        if (batch != null && bound) {
            batch.beforeRead(context, this);
        }
        View view = context.view;
        Run reader = view == null ? null : view.frame;
        if (view != null && reader != null) {
            return view.read(this, reader);
        }
        return batch == null ? committed() : batch.writtenOr(this, committed());
    }

    /** The latest value, whatever batch or function the calling thread is in. */
    @Nullable
    Object committed() {
        Object present = value;
        if (present != NONE) {
            return present;
        }
        Graph locked = graph.lock();
        present = value;
        locked.holder = 0;
        return present;
    }

    @Override
    SourceNode source() {
        return this;
    }

    @Override
    public void set(@Nullable Object next) {
        change(next, null, null);
    }

    @Override
    public @Nullable Object update(UnaryOperator<@Nullable Object> function) {
        return change(null, function, null);
    }

    /** Sets the value, from the present one if there is a function. Returns it, or {@link #NONE} if the copy is outdated. */
    @Nullable
    Object change(
            @Nullable Object given,
            @Nullable UnaryOperator<@Nullable Object> function,
            PropertyBinding.@Nullable Copy copy) {
        ThreadContext context = ThreadContext.current();
        Run frame = context.frame();
        if (frame != null && frame.value instanceof ComputedNode) {
            throw Cycles.setInComputed(frame, this);
        } else if (context.batch != null) {
            return context.batch.write(context, this, given, function, copy == null ? null : copy.path);
        } else if (frame != null && copy == null && root().hasBindings) {
            // An effect's listeners come later, but bindings must keep their place among its sets, as in a batch.
            return Batch.writeAlone(context, this, given, function);
        }
        while (true) {
            Object present = committed();
            Object next = function == null ? given : function.apply(present);
            if (same(present, next)) {
                keepValue(context, present);
                return present;
            } else if (Commit.apply(context, this, copy == null ? this : copy, present, next)) {
                return next;
            } else if (copy != null && !copy.isCurrent()) {
                return NONE;
            }
        }
    }

    /** A set that changes nothing still shows in a frozen effect, and still calls what an overflow has cut off. */
    private void keepValue(ThreadContext context, @Nullable Object present) {
        View effect = context.effectView();
        if (effect != null && effect.snapshot != null) {
            effect.beforeOwnWrite(this, effect.lastWrite);
            Graph locked = graph.lock();
            try {
                effect.showOwnWrite(this, present);
            } finally {
                locked.holder = 0;
            }
        }
        Failures.rethrow(context.recover());
    }

    @Override
    public boolean apply(
            ThreadContext context,
            Graph locked,
            @Nullable Object expected,
            @Nullable Object next,
            @Nullable Trigger trigger,
            @Nullable DueList due) {
        return replace(context, locked, expected, next, null, trigger, due);
    }

    /** Does {@link #apply} for a value that has come along a path of bindings. */
    boolean replace(
            ThreadContext context,
            Graph locked,
            @Nullable Object expected,
            @Nullable Object next,
            @Nullable BindingPath through,
            @Nullable Trigger trigger,
            @Nullable DueList due) {
        if (value != expected) {
            return false;
        }
        locked.advance(context.effectView());
        mark(context, locked, next, isSilenced(), NONE, trigger, due);
        if (path != through) {
            path = through;
        }
        VALUE.lazySet(this, next);
        return true;
    }

    /** Does all of this source's part in a commit but the stores, which must come last. */
    void mark(
            ThreadContext context,
            Graph locked,
            @Nullable Object next,
            boolean silent,
            @Nullable Object heardEarlier,
            @Nullable Trigger trigger,
            @Nullable DueList due) {
        Snapshot.keepForAll(this);
        long version = locked.version;
        MARKED_AT.lazySet(this, version);
        Edges.mark(context, this, version, trigger, due);
        View effect = context.effectView();
        if (effect != null) {
            effect.showOwnWrite(this, next);
        }
        ChangeSignal changed = signal;
        ChangeSignal.Emitter emitter = changed == null ? null : changed.emitter;
        if (emitter != null) {
            emitter.noteSet(value, silent, heardEarlier);
        }
    }

    @Override
    public String toString() {
        return "a property" + ofOwner();
    }
}

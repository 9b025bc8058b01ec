package dev.signals.engine.state;

import org.jspecify.annotations.Nullable;

/** A listener of one property, which passes on each value that is not the same as its last. */
abstract class Observer extends StateListener {
    /** Null once it has ended. */
    volatile @Nullable ValueNode node;

    /** The last value or {@link Failure} passed on. */
    @Nullable
    Object last = ValueNode.NONE;

    Observer(ValueNode node, @Nullable ReceiverChannel channel) {
        super(node.root(), channel);
        this.node = node;
    }

    @Override
    final void makeDue(ThreadContext context, Graph locked, @Nullable Trigger by) {
        ValueNode observed = node;
        if (observed != null && isObserved() && inputs.length == 0) {
            Edges.setInputs(context, locked, this, new ValueNode[] {observed});
        }
        super.makeDue(context, locked, by);
    }

    /** Returns a source's value, or the view in which to evaluate a computed. The caller holds the lock. */
    final @Nullable Object beginRead(ThreadContext context, Graph locked) {
        return node instanceof SourceNode source ? source.value : context.beginView(locked);
    }

    /** Returns the value or {@link Failure} for what {@link #beginRead} gave. */
    final @Nullable Object read(ValueNode observed, @Nullable Object prepared) {
        return prepared instanceof View view ? evaluate(view, (ComputedNode) observed) : prepared;
    }

    private @Nullable Object evaluate(View view, ComputedNode computed) {
        Object value = view.evaluate(computed);
        if (view.snapshot == null) {
            view.stop();
            return value;
        }
        // The commit that froze the view may have changed an input that has no edge yet.
        Run read = new Run(this, null);
        read.record(computed, value);
        read.finish(null, NO_INPUTS);
        Graph locked = graph.lock();
        try {
            if (!due && !view.isStillTrue(locked, read)) {
                markDue(view.context, trigger, null);
                again = true;
                if (channel != null) {
                    channel.endTurn(view.context);
                }
            }
            view.stop();
            view.thaw();
        } finally {
            locked.holder = 0;
        }
        return value;
    }

    /** Takes a value as the last, and returns whether it must be passed on. */
    final boolean isNew(ValueNode observed, @Nullable Object value) {
        Object before = last;
        if (before != value) {
            last = value;
        }
        return !observed.same(before, value) || interrupted;
    }

    @Override
    void forget() {
        node = null;
        last = ValueNode.NONE;
    }

    @Override
    public final String kind() {
        return "observer";
    }
}

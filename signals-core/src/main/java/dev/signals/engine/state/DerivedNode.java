package dev.signals.engine.state;

import dev.signals.engine.objects.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A node that runs a function: a computed or an effect.
 *
 * <p>Any number of threads may evaluate it at once, but only one reacts for it at a time. A thread that finds {@code
 * reacting} set goes on, since the thread that set it checks {@link #isDue} when it has finished.
 */
abstract class DerivedNode extends StateNode {
    private static final AtomicReferenceFieldUpdater<DerivedNode, @Nullable RunResult> RESULT =
            AtomicReferenceFieldUpdater.<DerivedNode, @Nullable RunResult>newUpdater(
                    DerivedNode.class, RunResult.class, "result");
    private static final AtomicIntegerFieldUpdater<DerivedNode> REACTING =
            AtomicIntegerFieldUpdater.newUpdater(DerivedNode.class, "reacting");
    private static final AtomicLongFieldUpdater<DerivedNode> REACTED_AT =
            AtomicLongFieldUpdater.newUpdater(DerivedNode.class, "reactedAt");

    final Supplier<? extends @Nullable Object> function;

    /** The result that all threads share. Its version only rises, and its inputs change only under the graph's lock. */
    volatile @Nullable RunResult result;

    /** A result from a batch, which is checked before the function is run. */
    volatile @Nullable RunResult candidate;

    /** One edge for each input of the result while the node is linked, and otherwise null. See {@link DependencyEdges}. */
    DependencyEdges.Edge @Nullable [] edges;

    /** Whether a change makes this node react. It is written under the graph's lock. */
    volatile boolean watched;

    /** Makes the node react once even if it is not marked. */
    volatile boolean requested;

    /**
     * The {@link ThreadContext#id} of a thread that is evaluating the node, which spares other threads the search for a
     * cycle. If a race overwrites it, the cycle is found on its next turn.
     */
    int evaluatedBy;

    @SuppressWarnings("unused") // It is read through its updater.
    private volatile int reacting;

    private volatile long reactedAt;

    DerivedNode(@Nullable ObjectNode owner, Supplier<? extends @Nullable Object> function) {
        super(owner);
        this.function = function;
    }

    /** Keeps a result that was found in the view, and returns the value to use. */
    abstract @Nullable Object publish(ReadView view, RunResult fresh);

    /** Acts on the value that a reaction has found, outside the view. */
    abstract void deliver(ThreadContext context, @Nullable Object value, long version);

    final boolean compareAndSetResult(@Nullable RunResult expected, RunResult fresh) {
        return RESULT.compareAndSet(this, expected, fresh);
    }

    /** Replaces the shared result, which takes the graph's lock only if the inputs differ. */
    final boolean replaceResult(@Nullable RunResult expected, RunResult fresh) {
        return (expected != null && expected.inputs == fresh.inputs)
                ? compareAndSetResult(expected, fresh)
                : DependencyEdges.replaceResult(this, expected, fresh);
    }

    @Override
    boolean isDue() {
        return watched && (requested || changedAt > reactedAt);
    }

    @Override
    void react(ThreadContext context, ReactionList round) {
        if (!isDue()) {
            return;
        }
        ReadView idle = context.view;
        if (idle != null) {
            idle.activateWithoutFence(); // The compare-and-set below is the fence.
        }
        if (!REACTING.compareAndSet(this, 0, 1)) {
            if (idle != null) {
                idle.leave();
            }
            return;
        }
        try {
            if (requested) {
                requested = false;
            }
            context.setCause(cause);
            setCause(null);
            ReadView view = context.confirmView();
            long version = view.version;
            REACTED_AT.lazySet(this, version);
            round.checkAfterwards();
            Object value;
            try {
                value = peek(view);
                if (value == Evaluator.STALE) {
                    value = Evaluator.evaluate(view, this);
                }
            } finally {
                view.leave();
            }
            deliver(context, value, version);
        } catch (Throwable failure) {
            reacting = 0; // A plain assignment needs no stack.
            throw failure;
        }
        REACTING.lazySet(this, 0);
    }

    @Override
    final long stamp() {
        return DependencyGraph.version();
    }

    @Override
    final boolean mayHaveChangedSince(long stamp) {
        return changedAt > stamp;
    }

    @Override
    final void requestNotification(ThreadContext context) {
        requested = true;
        context.runDetached(this);
    }

    @Override
    public final List<StateNode> inputs() {
        RunResult last = result;
        return new ArrayList<>(Arrays.asList(last == null ? RunResult.NO_INPUTS : last.inputs));
    }
}

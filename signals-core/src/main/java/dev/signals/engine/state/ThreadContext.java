package dev.signals.engine.state;

import dev.signals.internal.Failures;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one thread is in the middle of: a batch, a function, or notifying listeners. Only that thread uses it. The thread
 * holds it weakly, so that a pool's thread does not keep the library's class loader alive.
 */
public final class ThreadContext {
    /** A set inside this many nested notifications is queued, so that a chain of any length fits on the stack. */
    private static final int DEEPEST_NESTING = 32;

    private static final ThreadLocal<WeakReference<ThreadContext>> OWN = new ThreadLocal<>();
    private static final AtomicLong CREATED = new AtomicLong();

    /** Identifies the thread in a node. Storing a number there needs no collector barrier, and keeps nothing alive. */
    final long serial = CREATED.incrementAndGet();

    /** A short form of {@link #serial}, for uses where a collision is harmless. It is never 0. */
    final int id = (int) serial | Integer.MIN_VALUE;

    /** The view in which functions are running, or else the last one, which may be used again. */
    @Nullable
    ReadView view;

    @Nullable
    Batch batch;

    /** How many notifications are nested on the stack. */
    int depth;

    /** The nested set whose listeners are running, or null. */
    @Nullable
    NestedSet cause;

    private @Nullable ReactionList firstDeferred;
    private @Nullable ReactionList lastDeferred;
    private volatile boolean fence;

    private ThreadContext() {}

    static ThreadContext get() {
        WeakReference<ThreadContext> own = OWN.get();
        ThreadContext context = own == null ? null : own.get();
        return context != null ? context : create();
    }

    private static ThreadContext create() {
        ThreadContext context = new ThreadContext();
        OWN.set(new WeakReference<>(context));
        return context;
    }

    /** Runs a block whose reads do not become inputs of the running function. */
    public static <T extends @Nullable Object> T untracked(Supplier<? extends T> block) {
        EvaluationFrame frame = get().frame();
        if (frame == null || !frame.tracking) {
            return block.get();
        }
        frame.tracking = false;
        try {
            return block.get();
        } finally {
            frame.tracking = true;
        }
    }

    /** The frame of the function that is running, or null. */
    @Nullable
    EvaluationFrame frame() {
        return view == null ? null : view.top;
    }

    /** Returns an active view of the present version. No function may be running. */
    ReadView enterView() {
        if (view != null && !view.overtaken) {
            view.active = 1;
        }
        return confirmView();
    }

    /** Does {@link #enterView} for a caller that has activated the last view and has passed a fence since. */
    ReadView confirmView() {
        ReadView last = view;
        if (last != null && !last.overtaken) {
            return last;
        }
        if (last != null) {
            last.active = 0;
        }
        ReadView opened = DependencyGraph.openView(this);
        view = opened;
        return opened;
    }

    /** Orders this thread's earlier stores before its later loads. */
    void fence() {
        fence = !fence;
    }

    void setCause(@Nullable NestedSet next) {
        if (cause != next) {
            cause = next;
        }
    }

    /** The cause for a set that is about to be made, or null if no slot or effect is making it. */
    @Nullable
    NestedSet causeOfSet(SourceNode target) {
        if (depth == 0) {
            return null;
        }
        EvaluationFrame frame = frame();
        EffectNode effect = frame != null && frame.node instanceof EffectNode running ? running : null;
        NestedSet set = NestedSet.of(target, effect, cause);
        if (effect != null) {
            effect.noteOwnSet(set);
        }
        return set;
    }

    /** Adds a listener's failure to the earlier ones. Several listeners may throw the same one. */
    Throwable collect(@Nullable Throwable earlier, Throwable caught) {
        Throwable thrown = NestedSet.withoutWrapper(caught);
        if (cause != null && thrown instanceof StackOverflowError overflow) {
            cause.noteOverflow(overflow);
        }
        if (earlier != null) {
            for (Throwable known : earlier.getSuppressed()) {
                if (known == thrown) {
                    return earlier;
                }
            }
        }
        return Failures.add(earlier, thrown);
    }

    /** Runs the reactions to a set. Inside an effect, or too deep in the stack, it leaves them to the enclosing round. */
    void propagate(ReactionList round) {
        if (depth >= DEEPEST_NESTING || frame() != null) {
            defer(round);
        } else {
            run(round);
        }
    }

    /** Queues a round behind the one that is running. */
    void defer(ReactionList round) {
        if (lastDeferred == null) {
            firstDeferred = round;
        } else {
            lastDeferred.next = round;
        }
        lastDeferred = round;
    }

    /** Runs a round and all that it defers, and throws what failed. */
    private void run(ReactionList round) {
        ReactionList outerFirst = firstDeferred;
        ReactionList outerLast = lastDeferred;
        NestedSet outerCause = cause;
        int outerDepth = depth;
        Throwable failure;
        firstDeferred = null;
        lastDeferred = null;
        depth = outerDepth + 1;
        try {
            failure = runDeferred(round.run(this, null));
        } finally {
            depth = outerDepth;
            cause = outerCause;
            firstDeferred = outerFirst;
            lastDeferred = outerLast;
        }
        Failures.rethrow(failure);
    }

    /** Runs the queued rounds, and returns the failures so far. */
    @Nullable
    Throwable runDeferred(@Nullable Throwable earlier) {
        Throwable failure = earlier;
        for (ReactionList round = firstDeferred; round != null; round = firstDeferred) {
            firstDeferred = round.next;
            round.next = null;
            if (firstDeferred == null) {
                lastDeferred = null;
            }
            failure = round.run(this, failure);
        }
        return failure;
    }

    /** Runs a reaction now, outside the thread's batch and function. */
    void runDetached(Reaction reaction) {
        Object unused = detached(() -> {
            run(new ReactionList(reaction));
            return null;
        });
    }

    /** Runs a block as if the thread were in no batch and no function. */
    @Nullable
    Object detached(Supplier<@Nullable Object> block) {
        ReadView outerView = frame() != null ? view : null;
        Batch outerBatch = batch;
        batch = null;
        if (outerView != null) {
            view = null;
        }
        try {
            return block.get();
        } finally {
            batch = outerBatch;
            if (outerView != null) {
                view = outerView;
            }
        }
    }

    /** Runs an action when the thread's batch has ended, or now if it is in none. */
    void afterBatch(Runnable action) {
        if (batch == null) {
            action.run();
        } else {
            batch.afterwards(action);
        }
    }
}

package dev.signals.engine.state;

import dev.signals.engine.identity.SlotIdentity;
import dev.signals.engine.objects.ObjectNode;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The node of a property whose value a function gives. */
public class ComputedNode extends ValueNode {
    private static final AtomicReferenceFieldUpdater<ComputedNode, Run> LAST =
            AtomicReferenceFieldUpdater.newUpdater(ComputedNode.class, Run.class, "last");

    /** The run that all threads share. */
    volatile Run last = Run.NEVER;

    /** A run from a batch or a frozen view, which is checked before the function is called. */
    volatile @Nullable Run candidate;

    /** The only input of a map, which the {@link Evaluator} reads for it; otherwise null. */
    final @Nullable ValueNode mapped;

    /** Whether the function asks a source that is no property, so that it must run at each read. */
    final boolean outside;

    /** What runs while the node is observed, or null. It is set before anything reads the node. */
    @Nullable
    Subscription subscription;

    /** The version at which an outside source last reported a change. It is guarded by the graph's lock. */
    long touchedAt;

    /** See {@link Evaluator#id}. Threads overwrite it freely. */
    int evaluatedBy;

    /** A {@code Function} for a map, and otherwise a {@code Supplier}. */
    private final Object function;

    /** Creates a computed, which compares its results with {@code equality}, or with {@code equals} if that is null. */
    public ComputedNode(@Nullable ObjectNode owner, Supplier<?> function, @Nullable BiPredicate<?, ?> equality) {
        this(owner, equality, null, function, false);
    }

    /** Creates a map of {@code input}, which must be of a type that {@code function} takes. */
    public ComputedNode(@Nullable ObjectNode owner, ValueNode input, Function<?, ?> function) {
        this(owner, null, input, function, false);
    }

    private ComputedNode(
            @Nullable ObjectNode owner,
            @Nullable BiPredicate<?, ?> equality,
            @Nullable ValueNode mapped,
            Object function,
            boolean outside) {
        super(mapped == null ? new Graph() : mapped.root(), UNLINKED, owner, equality);
        this.mapped = mapped;
        this.function = function;
        this.outside = outside;
    }

    /** Creates the node of an outside value. See {@link #whileObserved} for {@code subscribe}. */
    public static ComputedNode outside(Supplier<?> read, Function<Runnable, ? extends AutoCloseable> subscribe) {
        return new ComputedNode(null, null, null, read, true).whileObserved(subscribe);
    }

    /**
     * Has {@code subscribe} called when this new node becomes observed, and its result closed when it ceases to be. It is
     * given what makes the listeners look at the node again.
     */
    public final ComputedNode whileObserved(Function<Runnable, ? extends AutoCloseable> subscribe) {
        subscription = new Subscription(this, subscribe);
        return this;
    }

    @Override
    public final @Nullable Object get() {
        ThreadContext context = ThreadContext.current();
        Batch batch = context.batch;
        if (batch != null) {
            batch.beforeRead(context, this);
        }
        View view = context.view;
        Run reader = view == null ? null : view.frame;
        return Failure.unwrap(view != null && reader != null ? view.read(this, reader) : readOutsideFunctions(context));
    }

    private @Nullable Object readOutsideFunctions(ThreadContext context) {
        Run shared = last;
        Graph root = root();
        Batch batch = context.batch != null && context.batch.drafts() != null ? context.batch : null;
        if (batch == null && shared.isCurrent(root.version, markedAt) && root.parent == null) {
            return shared.value;
        }
        Object value = readInNewView(context, batch == null ? root : batch.include(root), batch);
        context.flush();
        return value;
    }

    private @Nullable Object readInNewView(ThreadContext context, Graph root, @Nullable Batch batch) {
        View outer = context.view;
        int mode = context.mode;
        View view = new View(context, root);
        try {
            Graph locked = root.lock();
            try {
                view.graph = locked;
                view.begin();
            } finally {
                locked.holder = 0;
            }
            context.view = view;
            context.mode = 0;
            return batch == null ? view.evaluate(this) : batch.evaluate(view, this);
        } finally {
            context.view = outer;
            context.mode = mode;
            try {
                view.stop();
            } finally {
                view.running = false;
            }
            Graph locked = view.graph.lock();
            try {
                view.thaw();
            } finally {
                locked.holder = 0;
            }
        }
    }

    final @Nullable Object supply() {
        return ((Supplier<?>) function).get();
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // It does not read the type argument, which allows null.
    final @Nullable Object map(@Nullable Object input) {
        return ((Function<@Nullable Object, ?>) function).apply(input);
    }

    /** Whether a run whose inputs are unchanged spares the function a call. */
    final boolean mayReuse(Run run) {
        return run != Run.NEVER && !outside && !Failure.isError(run.value);
    }

    /** Returns the old result if the new one is the same. If comparing fails, that is the result. */
    final @Nullable Object unlessSame(@Nullable Object old, @Nullable Object fresh) {
        if (fresh instanceof Failure failure) {
            return old instanceof Failure before && before.thrown == failure.thrown ? old : fresh;
        }
        try {
            return same(old, fresh) ? old : fresh;
        } catch (Throwable thrown) {
            return new Failure(thrown);
        }
    }

    /** Publishes a run that is right at a version. */
    final void keep(Run run, long version) {
        if (run.version != Run.UNTRUSTED) {
            run.version = version;
        }
        LAST.lazySet(this, run);
        if (candidate != null) {
            candidate = null;
        }
    }

    @Override
    public String toString() {
        return (outside ? "an outside value" : "a computed") + ofOwner() + " (" + SlotIdentity.describe(function) + ")";
    }
}

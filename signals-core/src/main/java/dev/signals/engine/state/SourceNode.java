package dev.signals.engine.state;

import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The node of a mutable property. One word holds its revision, which counts its changes, and these bits:
 *
 * <table>
 * <caption>State bits</caption>
 * <tr><th>Bit<th>Meaning<th>Cleared by
 * <tr><td>{@code LOCKED}<td>A writer is storing a value. Readers spin, as with a sequence lock<td>That writer
 * <tr><td>{@code SHARED}<td>A function or a batch has touched it, so each change is a {@link Commit}<td>Nobody
 * <tr><td>{@code NOTIFYING}<td>A thread is calling the listeners, and other setters leave their changes to it
 *     <td>That thread, once the word has not changed during a whole pass
 * <tr><td>{@code REQUESTED}<td>The notifying thread must make another pass<td>That thread, before the pass
 * </table>
 */
public final class SourceNode extends StateNode {
    private static final long LOCKED = 1;
    private static final long SHARED = 2;
    private static final long NOTIFYING = 4;
    private static final long REQUESTED = 8;
    private static final int REVISION_SHIFT = 4;
    private static final long ONE_REVISION = 1 << REVISION_SHIFT;

    private static final AtomicLongFieldUpdater<SourceNode> STATE =
            AtomicLongFieldUpdater.newUpdater(SourceNode.class, "state");
    private static final AtomicReferenceFieldUpdater<SourceNode, @Nullable Object> VALUE =
            AtomicReferenceFieldUpdater.<SourceNode, @Nullable Object>newUpdater(
                    SourceNode.class, Object.class, "value");

    private volatile long state;
    private volatile @Nullable Object value;

    /** The way that the value came through bindings, or null. It is written with the value. */
    private @Nullable BindingPath path;

    /** Stands for this node in paths, which must not keep it alive. It is guarded by this object's monitor. */
    private @Nullable Object pathKey;

    /** The {@link ThreadContext#serial} of the notifying thread. Only that thread can find its own number here. */
    private long notifier;

    /** The revision that the change signal last emitted. It belongs to the notifying thread. */
    private long emittedRevision;

    /** Creates a node with a value. */
    public SourceNode(@Nullable ObjectNode owner, @Nullable Object initial) {
        super(owner);
        this.value = initial;
    }

    @Override
    public @Nullable Object get() {
        ThreadContext context = ThreadContext.get();
        ReadView view = context.view;
        EvaluationFrame reader = view == null ? null : view.top;
        if (view == null || reader == null) {
            return context.batch == null ? committed() : context.batch.writtenOr(this, committed());
        }
        Object seen = peek(view);
        if (reader.tracking) {
            reader.record(this, seen);
        }
        return seen;
    }

    @Override
    @Nullable
    Object committed() {
        while (true) {
            long before = unlockedState();
            Object present = value;
            if (state == before) {
                return present;
            }
        }
    }

    @Override
    @Nullable
    Object peek(ReadView view) {
        if (changedAt == UNMARKED) {
            share();
        }
        Object present = value; // Read before the mark, which a commit raises before it stores.
        Object seen = changedAt < view.version || !view.overtaken ? present : view.savedOr(this, present);
        Batch batch = view.context.batch;
        return batch == null ? seen : batch.writtenOr(this, seen);
    }

    private void share() {
        DependencyGraph.lock();
        try {
            unlock(lockAsShared(), false);
        } finally {
            DependencyGraph.unlock();
        }
    }

    /** Sets the value, unless it equals the present one. */
    public void set(@Nullable Object next) {
        change(next, null);
    }

    /** Sets the value from the present one, and returns it. */
    public @Nullable Object update(UnaryOperator<@Nullable Object> function) {
        return change(null, function);
    }

    private @Nullable Object change(@Nullable Object given, @Nullable UnaryOperator<@Nullable Object> function) {
        ThreadContext context = contextForWriting();
        if (context.batch != null) {
            return context.batch.write(this, given, function, null);
        }
        while (true) {
            long before = unlockedState();
            Object present = value;
            if (state != before) {
                continue;
            }
            Object next = function == null ? given : function.apply(present);
            if (Objects.equals(present, next)) {
                showToEffect(context, present);
                return present;
            }
            if (tryReplace(context, before >>> REVISION_SHIFT, next, null)) {
                return next;
            }
        }
    }

    /** Sets a value that a binding has converted. Returns false if either property has changed meanwhile. */
    boolean trySet(@Nullable Object next, PropertyBinding.Copy copy) {
        ThreadContext context = contextForWriting();
        if (context.batch != null) {
            context.batch.write(this, next, null, copy.path);
            return true;
        }
        long revision = stamp();
        return Objects.equals(committed(), next) || tryReplace(context, revision, next, copy);
    }

    private ThreadContext contextForWriting() {
        ThreadContext context = ThreadContext.get();
        EvaluationFrame frame = context.frame();
        if (frame != null && frame.node instanceof ComputedNode) {
            throw Evaluator.setInComputed(frame, this);
        }
        return context;
    }

    private void showToEffect(ThreadContext context, @Nullable Object written) {
        ReadView view = context.view;
        if (view != null && view.top != null) {
            view.showOwnWrite(this, written);
        }
    }

    /** Replaces the value of a revision and notifies, or returns false if that is no longer the present revision. */
    private boolean tryReplace(
            ThreadContext context, long revision, @Nullable Object next, PropertyBinding.@Nullable Copy copy) {
        if ((state & SHARED) != 0 || context.frame() != null) {
            return tryCommit(context, revision, next, copy);
        }
        NestedSet set = context.causeOfSet(this);
        long before;
        do {
            before = unlockedState();
            if (before >>> REVISION_SHIFT != revision) {
                return false;
            }
            if ((before & SHARED) != 0) {
                return tryCommit(context, revision, next, copy);
            }
        } while (!STATE.compareAndSet(this, before, before | LOCKED));
        long after = before;
        boolean listened;
        try {
            if (copy != null && !copy.isCurrent()) {
                STATE.lazySet(this, before);
                return false;
            }
            saveForViews();
            // Read under the lock bit: a listener that joins later reads the value after this store.
            listened = hasListeners();
            store(next, copy == null ? null : copy.path);
            after = before + ONE_REVISION;
            if (listened) {
                setCause(set);
            }
            // An outermost set starts to notify as it unlocks, which saves an atomic operation.
            STATE.lazySet(this, listened && set == null ? after | NOTIFYING : after);
        } catch (Throwable failure) {
            state = after; // A plain assignment needs no stack.
            throw failure;
        }
        if (listened && set != null) {
            context.propagate(new ReactionList(this));
        } else if (listened && (before & NOTIFYING) == 0) {
            notifyOutermost(context, after | NOTIFYING, next);
        }
        return true;
    }

    private boolean tryCommit(
            ThreadContext context, long revision, @Nullable Object next, PropertyBinding.@Nullable Copy copy) {
        PendingWrite write = new PendingWrite(this);
        write.value = next;
        write.path = copy == null ? null : copy.path;
        write.expectedRevision = revision;
        write.changes = true;
        ReactionList due = Commit.apply(context, write, copy);
        if (due == null) {
            return false;
        }
        showToEffect(context, next);
        if (due.size() > 0) {
            context.propagate(due);
        }
        return true;
    }

    private long unlockedState() {
        long seen = state;
        for (int attempts = 0; (seen & LOCKED) != 0; attempts++) {
            Backoff.pause(attempts);
            seen = state;
        }
        return seen;
    }

    /** Takes the lock bit for a commit, and returns the state to unlock with. The caller holds the graph's lock. */
    long lockAsShared() {
        long version = DependencyGraph.version();
        long before;
        do {
            before = unlockedState();
        } while (!STATE.compareAndSet(this, before, before | LOCKED | SHARED));
        if ((before & SHARED) == 0) {
            changedAt = version;
        }
        return before | SHARED;
    }

    /** Whether the write was compared with the present value. The caller holds the lock bit. */
    boolean accepts(PendingWrite write) {
        return write.expectedRevision == PendingWrite.ANY_REVISION
                || write.expectedRevision == state >>> REVISION_SHIFT;
    }

    void saveForViews() {
        DependencyGraph.saveForViews(this, value);
    }

    void store(@Nullable Object next, @Nullable BindingPath through) {
        VALUE.lazySet(this, next);
        if (path != through) {
            path = through;
        }
    }

    void unlock(long before, boolean changed) {
        STATE.lazySet(this, changed ? before + ONE_REVISION : before);
    }

    boolean hasListeners() {
        return firstObserver != null || signal != null;
    }

    /** Whether the value is still that of a revision, with no writer at work. It does not wait. */
    boolean isStillAt(long revision) {
        long seen = state;
        return (seen & LOCKED) == 0 && seen >>> REVISION_SHIFT == revision;
    }

    @Nullable
    BindingPath path() {
        return path;
    }

    synchronized Object pathKey() {
        if (pathKey == null) {
            pathKey = new Object();
        }
        return pathKey;
    }

    @Override
    long stamp() {
        return unlockedState() >>> REVISION_SHIFT;
    }

    @Override
    boolean mayHaveChangedSince(long stamp) {
        return stamp() != stamp;
    }

    @Override
    void requestNotification(ThreadContext context) {
        context.runDetached(this);
    }

    @Override
    void beforeSignalInstalled() {
        emittedRevision = stamp();
    }

    @Override
    boolean isDue() {
        return false; // The notifying thread repeats its pass by itself.
    }

    @Override
    void react(ThreadContext context, ReactionList round) {
        while (true) {
            long seen = unlockedState();
            Object present = value;
            if ((seen & NOTIFYING) == 0) {
                if (STATE.compareAndSet(this, seen, seen | NOTIFYING)) {
                    Failures.rethrow(notifyUntilSettled(context, seen | NOTIFYING, present));
                    return;
                }
            } else if (STATE.compareAndSet(this, seen, seen | REQUESTED)) {
                if (notifier == context.serial) {
                    // A slot has set its own property, and the nested emit finishes before the outer one goes on.
                    Failures.rethrow(notifyOnce(context, seen, present, null));
                }
                return;
            }
        }
    }

    private void notifyOutermost(ThreadContext context, long claimed, @Nullable Object next) {
        Throwable failure;
        context.depth = 1;
        try {
            failure = context.runDeferred(notifyUntilSettled(context, claimed, next));
        } finally {
            context.depth = 0;
            context.cause = null;
        }
        Failures.rethrow(failure);
    }

    /** Notifies until a pass ends with the state unchanged. The caller has set {@code NOTIFYING}, which this clears. */
    private @Nullable Throwable notifyUntilSettled(ThreadContext context, long claimed, @Nullable Object first) {
        Throwable failure = null;
        long seen = claimed;
        Object present = first;
        try {
            while (true) {
                notifier = context.serial;
                failure = notifyOnce(context, seen, present, failure);
                notifier = 0;
                if (STATE.compareAndSet(this, seen, seen & ~NOTIFYING)) {
                    break;
                }
                do {
                    seen = unlockedState();
                    present = value;
                } while (!STATE.compareAndSet(this, seen, seen & ~REQUESTED));
                seen &= ~REQUESTED;
            }
        } catch (Throwable overflow) {
            // Listeners' failures were caught, so this is a lack of stack or memory, and no call can be relied on.
            notifier = 0;
            long last = state;
            while ((last & LOCKED) != 0) {
                last = state;
            }
            state = last & ~(NOTIFYING | REQUESTED);
            throw overflow;
        }
        setCause(null);
        return failure;
    }

    private @Nullable Throwable notifyOnce(
            ThreadContext context, long seen, @Nullable Object present, @Nullable Throwable earlier) {
        long revision = seen >>> REVISION_SHIFT;
        Throwable failure = earlier;
        context.setCause(cause);
        ChangeSignal changed = signal;
        if (changed != null && emittedRevision < revision) {
            emittedRevision = revision;
            try {
                changed.emit(present);
            } catch (Throwable thrown) {
                failure = context.collect(failure, thrown);
            }
        }
        return notifyObservers(context, present, revision, failure);
    }

    @Override
    public String toString() {
        return "a property" + ofOwner();
    }
}

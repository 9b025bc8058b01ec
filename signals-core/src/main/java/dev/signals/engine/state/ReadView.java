package dev.signals.engine.state;

import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The state of all properties at one version, as one thread's functions see it.
 *
 * <table>
 * <caption>States</caption>
 * <tr><th>Active<th>Overtaken<th>Meaning
 * <tr><td>yes<td>no<td>Functions are running, and no commit has happened since the view was opened
 * <tr><td>yes<td>yes<td>Functions are running, and every writer saves here the value that it overwrites
 * <tr><td>no<td>no<td>The thread may use the view again, without taking the graph's lock
 * <tr><td>no<td>yes<td>The view is finished
 * </table>
 *
 * <p>The thread sets {@code active} and then reads {@code overtaken}, and a commit does the reverse. So a view that a
 * commit has dropped as idle is never used again.
 */
final class ReadView {
    private static final AtomicIntegerFieldUpdater<ReadView> ACTIVE =
            AtomicIntegerFieldUpdater.newUpdater(ReadView.class, "active");
    private static final Object NULL = new Object();

    final ThreadContext context;

    /** It moves on only when an effect's own set is the next commit. */
    long version;

    /** The innermost node that is being evaluated. */
    @Nullable
    EvaluationFrame top;

    /** The next view in the graph's list. It is guarded by the graph's lock. */
    @Nullable
    ReadView next;

    volatile int active;
    volatile boolean overtaken;

    /** The values that writers have overwritten. It is set before the first of them writes. */
    private volatile @Nullable ConcurrentHashMap<SourceNode, Object> saved;

    /** Whether an effect has set a property after the view was overtaken, so that no version matches what it sees. */
    private boolean diverged;

    private @Nullable PrivateResults drafts;

    ReadView(ThreadContext context, long version) {
        this.context = context;
        this.version = version;
    }

    /** Sets {@code active} with no fence. The caller must pass one before it reads {@code overtaken}. */
    void activateWithoutFence() {
        ACTIVE.lazySet(this, 1);
    }

    void leave() {
        ACTIVE.lazySet(this, 0);
        if (overtaken) {
            DependencyGraph.dropFinishedViewsNow();
        }
    }

    void startSaving() {
        saved = new ConcurrentHashMap<>(4);
    }

    /** Called by a writer that holds the source's lock bit, before it stores the new value. */
    void save(SourceNode source, @Nullable Object overwritten) {
        ConcurrentHashMap<SourceNode, Object> values = saved;
        if (values != null && !values.containsKey(source)) {
            values.put(source, overwritten == null ? NULL : overwritten);
        }
    }

    /** The value of a source in this view, given the value that the source had just before the call. */
    @Nullable
    Object savedOr(SourceNode source, @Nullable Object present) {
        ConcurrentHashMap<SourceNode, Object> values = saved;
        Object value = values == null ? null : values.get(source);
        return value == null ? present : value == NULL ? null : value;
    }

    /** Lets the running effect read what it has set itself, even though it does not see other threads' sets. */
    void showOwnWrite(SourceNode source, @Nullable Object value) {
        ConcurrentHashMap<SourceNode, Object> values = saved;
        if (values != null) {
            values.put(source, value == null ? NULL : value);
            diverged = true;
            ownDrafts().invalidate();
        }
    }

    /** Where results go if this thread sees writes that belong to no version, or null if it sees none. */
    @Nullable
    PrivateResults isolatedDrafts() {
        Batch batch = context.batch;
        return batch != null && batch.hasWrites() ? batch.drafts().in(this) : diverged ? ownDrafts() : null;
    }

    /** The value of a node whose shared result is of no use to this view. */
    @Nullable
    Object peekOwnDraft(DerivedNode node) {
        return drafts == null ? Evaluator.STALE : drafts.peek(node);
    }

    PrivateResults ownDrafts() {
        if (drafts == null) {
            drafts = new PrivateResults();
        }
        return drafts;
    }
}

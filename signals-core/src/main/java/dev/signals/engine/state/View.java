package dev.signals.engine.state;

import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The state of all properties as one thread's functions see it, during one read or one run of a listener.
 *
 * <table>
 * <caption>States, which change under the graph's lock, except that a view which is not frozen stops without it</caption>
 * <tr><th>Running<th>Snapshot<th>Meaning
 * <tr><td>yes<td>no<td>It shows the present, and so may publish results and join other graphs
 * <tr><td>yes<td>yes<td>It is frozen at the moment before another commit in its graph, and its results are drafts
 * <tr><td>no<td>either<td>It is idle. Its thread may begin it again, and any thread may thaw it and drop it from the graph
 * </table>
 */
final class View extends Evaluator {
    /** The {@link #version} of a view that shows no version of its graph, so that it checks everything by value. */
    static final long NO_VERSION = -1;

    private static final AtomicLongFieldUpdater<View> VERSION =
            AtomicLongFieldUpdater.newUpdater(View.class, "version");

    volatile long version;

    /** A commit sets it before it stores, so a reader loads a value first and this field last. */
    volatile @Nullable Snapshot snapshot;

    boolean running;

    /** Whether it is in its graph's list, and its successor there. */
    boolean listed;

    @Nullable
    View next;

    /** The view's graph, or one that has since been joined to another. */
    Graph graph;

    /** Whether the effect has written since it began, so that what it read before may be out of date. */
    boolean wrote;

    /** What led to the effect's last write, and so to its next run. */
    @Nullable
    Trigger lastWrite;

    private long beganAt;
    private @Nullable Drafts drafts;

    /** What each outside source answered when it was first asked. */
    private @Nullable IdentityHashMap<ComputedNode, @Nullable Object> outsideValues;

    View(ThreadContext context, Graph graph) {
        super(context);
        this.graph = graph;
    }

    /** Starts to show the present. The caller holds the lock of {@link #graph}. */
    void begin() {
        if (!listed) {
            if (graph.views != null) {
                graph.dropIdleViews();
            }
            next = graph.views;
            graph.views = this;
            listed = true;
        }
        thaw();
        beganAt = graph.version;
        VERSION.lazySet(this, beganAt);
        running = true;
    }

    /** Becomes idle, and leaves its drafts to the nodes to check. It needs no lock, but {@link #thaw} must follow. */
    void stop() {
        if (drafts != null || outsideValues != null || wrote) {
            if (drafts != null && snapshot != null) {
                drafts.offerToNodes();
            }
            drafts = null;
            outsideValues = null;
            wrote = false;
            lastWrite = null;
        }
        running = false;
    }

    /** The caller holds the lock. */
    void thaw() {
        Snapshot open = snapshot;
        if (open != null) {
            open.close();
            snapshot = null;
        }
    }

    /** Whether all that a run has read in this view still has those values. The caller holds the lock. */
    boolean isStillTrue(Graph locked, Run run) {
        return (snapshot == null && !wrote) || Revalidation.holds(context, locked, run, drafts, beganAt);
    }

    /** Notes that the running effect is about to change a node. */
    void beforeOwnWrite(ValueNode node, @Nullable Trigger trigger) {
        wrote = true;
        lastWrite = trigger;
        if (drafts != null) {
            drafts.invalidateAll();
        }
        if (outsideValues != null && node instanceof ComputedNode outside) {
            outsideValues.remove(outside);
        }
    }

    /** Lets a frozen effect read what it has set itself. The caller holds the source's lock. */
    void showOwnWrite(SourceNode source, @Nullable Object value) {
        Snapshot frozen = snapshot;
        if (frozen != null) {
            version = NO_VERSION;
            frozen.keep(source, value);
        }
    }

    @Override
    void include(ValueNode node) {
        if (node.graph != graph) {
            graph = Graph.join(graph, node.root());
        }
    }

    @Override
    @Nullable
    Object valueOf(SourceNode source) {
        Object value = source.value;
        Snapshot frozen = snapshot;
        Snapshot.Kept kept = frozen == null ? null : frozen.find(source);
        if (kept != null) {
            value = kept.value;
        }
        Batch batch = context.batch;
        return batch == null ? value : batch.writtenOr(source, value);
    }

    @Override
    @Nullable
    Object ask(ComputedNode outside) {
        outsideValues = outsideValues != null ? outsideValues : new IdentityHashMap<>(2);
        if (!outsideValues.containsKey(outside)) {
            Objects.requireNonNull(outside.subscription).retryIfFailed(context);
            outsideValues.put(outside, outside.supply());
        }
        return outsideValues.get(outside);
    }

    /** The drafts of the thread's batch, if that has written, since no shared run is then of use. */
    private @Nullable Drafts batchDrafts() {
        Batch batch = context.batch;
        return batch == null ? null : batch.drafts();
    }

    @Override
    @Nullable
    Run currentRun(ComputedNode node) {
        Drafts own = batchDrafts();
        if (own == null) {
            Run shared = node.last;
            if (shared.isCurrent(version, node.markedAt)) {
                return shared;
            }
            own = drafts;
        }
        return own == null ? null : own.current(node);
    }

    @Override
    @Nullable
    Run otherRun(ComputedNode node) {
        Drafts own = batchDrafts();
        own = own != null ? own : drafts;
        Run draft = own == null ? null : own.last(node);
        return draft != null ? draft : node.candidate;
    }

    @Override
    void publish(ComputedNode node, Run run) {
        Drafts own = batchDrafts();
        if (own != null) {
            own.put(node, run);
        } else if (!share(node, run) || run.version == Run.UNTRUSTED) {
            drafts = drafts != null ? drafts : new Drafts(false);
            drafts.put(node, run);
        }
    }

    /** Makes a run the node's last, unless the view is frozen. That takes the lock only if its inputs are new. */
    private boolean share(ComputedNode node, Run run) {
        long now = version;
        if (snapshot != null) {
            return false;
        }
        if (run.inputs == node.inputs) {
            node.keep(run, now); // If a commit comes first, the run is only an older fact, as the node's mark shows.
            return true;
        }
        Graph locked = graph.lock();
        try {
            if (snapshot != null) {
                return false;
            }
            Edges.setInputs(context, locked, node, run.inputs);
            node.keep(run, locked.version);
            return true;
        } finally {
            locked.holder = 0;
        }
    }
}

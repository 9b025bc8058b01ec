package dev.signals.engine.state;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Results for a state that only one thread sees: that of its batch, or of a view which writers have left behind. */
final class PrivateResults {
    private final IdentityHashMap<DerivedNode, RunResult> results = new IdentityHashMap<>();

    /** The version of the drafts that are right for the present state. It is negative, unlike the graph's. */
    private long stamp = -1;

    private @Nullable ReadView view;

    /** Notes that the state has changed, so that each draft has to be checked again. */
    void invalidate() {
        stamp--;
    }

    /** Returns these drafts for use in a view. A batch may outlive several views, each of another state. */
    PrivateResults in(ReadView present) {
        if (view != present) {
            view = present;
            invalidate();
        }
        return this;
    }

    @Nullable
    RunResult last(DerivedNode node) {
        return results.get(node);
    }

    @Nullable
    Object peek(DerivedNode node) {
        RunResult draft = results.get(node);
        return draft != null && draft.version == stamp ? draft.value : Evaluator.STALE;
    }

    void put(DerivedNode node, RunResult result) {
        results.put(node, result.with(result.value, stamp));
    }

    /** Leaves each draft with its node, so that a function which ran inside a batch need not run again after it. */
    void offerToNodes() {
        results.forEach((node, draft) -> {
            RunResult shared = node.result;
            if (shared == null || !draft.hasSameInputsAs(shared)) {
                node.candidate = draft;
            }
        });
    }
}

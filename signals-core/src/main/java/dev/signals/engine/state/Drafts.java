package dev.signals.engine.state;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The runs that only one view or one batch may take as current. */
final class Drafts {
    private final IdentityHashMap<ValueNode, Draft> drafts = new IdentityHashMap<>(4);

    /** Whether each draft knows its readers, so that a write can invalidate just what depends on it. */
    private final boolean linked;

    private int epoch = 1;

    /** Counts the reads that the drafts have served. An untrusted draft is good for one. */
    private int read;

    private static final class Draft {
        final ValueNode node;

        /** Null for a source. */
        @Nullable
        Run run;

        int epoch;
        int read;

        @Nullable
        List<Draft> readers;

        Draft(ValueNode node) {
            this.node = node;
        }
    }

    Drafts(boolean linked) {
        this.linked = linked;
    }

    @Nullable
    Run current(ComputedNode node) {
        Draft draft = drafts.get(node);
        if (draft == null || draft.epoch != epoch) {
            return null;
        }
        Run run = draft.run;
        return run != null && run.version == Run.UNTRUSTED && draft.read != read ? null : run;
    }

    /** The node's draft, current or not. */
    @Nullable
    Run last(ComputedNode node) {
        Draft draft = drafts.get(node);
        return draft == null ? null : draft.run;
    }

    void put(ComputedNode node, Run run) {
        for (int i = 0; linked && i < run.inputs.length; i++) {
            Draft input = draftOf(run.inputs[i]);
            input.readers = input.readers != null ? input.readers : new ArrayList<>(2);
            input.readers.add(draftOf(node));
        }
        Draft draft = draftOf(node);
        draft.run = run;
        draft.epoch = epoch;
        draft.read = read;
    }

    private Draft draftOf(ValueNode node) {
        Draft draft = drafts.get(node);
        if (draft == null) {
            draft = new Draft(node);
            drafts.put(node, draft);
        }
        return draft;
    }

    void nextRead() {
        read++;
    }

    void invalidateAll() {
        epoch++;
    }

    /** Invalidates the drafts that depend on a source, and returns their nodes after that source. */
    List<ValueNode> invalidate(SourceNode source) {
        List<ValueNode> affected = new ArrayList<>(2);
        affected.add(source);
        for (int i = 0; i < affected.size(); i++) {
            Draft draft = drafts.get(affected.get(i));
            if (draft != null && draft.readers != null) {
                for (Draft reader : draft.readers) {
                    reader.epoch = 0;
                    affected.add(reader.node);
                }
                draft.readers = null;
            }
        }
        return affected;
    }

    /** Leaves each draft with its node, where a check may spare the function another run. */
    void offerToNodes() {
        for (Draft draft : drafts.values()) {
            if (draft.node instanceof ComputedNode computed && draft.run != null) {
                computed.candidate = draft.run;
            }
        }
    }
}

package dev.signals.engine.state;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a batch must settle at each set, and not at its commit: whether the change signals that the set reaches are silenced,
 * and what their direct bindings copy. The copies become writes of the batch, in the order that they would have without it.
 *
 * <p>A source's bindings copy at once. A computed's wait until something could tell, so that its function need not run for
 * each set.
 */
final class BatchSignals {
    /** A binding that has copied this often in a row may be in an endless cycle, which is left to the commit to find. */
    private static final int MOST_REPEATS = 16;

    /** Whether each computed's signal that a set has reached was audible at any of those sets. */
    private @Nullable IdentityHashMap<ChangeSignal, Boolean> heard;

    private @Nullable Deque<PropertyBinding> toCopy;

    /** What each binding has copied last. */
    private @Nullable IdentityHashMap<PropertyBinding, @Nullable Object> copied;

    /** The {@link ValueNode#visit} of the nodes beyond which a further set would find nothing new, or 0. */
    private long visit;

    private boolean copying;

    /** Notes the change of a source. The list starts with it, and goes on with the computeds that only drafts know to read it. */
    void changed(Batch batch, List<ValueNode> affected) {
        ValueNode source = affected.get(0);
        List<PropertyBinding> bindings = new ArrayList<>(0);
        ChangeSignal own = source.signal;
        if (own != null && !source.isSilenced()) {
            PropertyBinding.addDirect(own, bindings);
        }
        boolean copyNow = !bindings.isEmpty();
        if (source.firstEdge != null || affected.size() > 1) {
            for (ChangeSignal signal : signalsBelow(affected)) {
                boolean audible = !signal.node.isSilenced();
                heard = heard != null ? heard : new IdentityHashMap<>(4);
                heard.put(signal, audible || wasReached(signal));
                if (audible) {
                    PropertyBinding.addDirect(signal, bindings);
                } else {
                    visit = 0; // The next set may find it audible.
                }
            }
        }
        if (!bindings.isEmpty()) {
            toCopy = toCopy != null ? toCopy : new ArrayDeque<>();
            if (copying) {
                Collections.reverse(bindings); // Depth first, as nested sets would be.
                bindings.forEach(toCopy::push);
            } else {
                toCopy.addAll(bindings);
            }
        }
        if (copyNow) {
            copyBindings(batch);
        }
    }

    /** The signals of the computeds that depend on these nodes, in the order in which they would be emitted. */
    private List<ChangeSignal> signalsBelow(List<ValueNode> nodes) {
        visit = visit != 0 ? visit : ++ThreadContext.current().lastRound;
        List<ChangeSignal.Emitter> emitters = new ArrayList<>(0);
        Graph locked = nodes.get(0).graph.lock();
        try {
            while (!nodes.isEmpty()) {
                ValueNode node = nodes.remove(nodes.size() - 1);
                for (Edges.Edge edge = node.visit == visit ? null : node.firstEdge; edge != null; edge = edge.next) {
                    if (edge.target instanceof ValueNode computed) {
                        nodes.add(computed);
                    } else if (edge.target instanceof ChangeSignal.Emitter emitter && node instanceof ComputedNode) {
                        emitters.add(emitter);
                    }
                }
                node.visit = visit;
            }
        } finally {
            locked.holder = 0;
        }
        Collections.sort(emitters);
        List<ChangeSignal> signals = new ArrayList<>(emitters.size());
        emitters.forEach(emitter -> signals.add((ChangeSignal) emitter.code()));
        return signals;
    }

    boolean hasBindingsToCopy() {
        return !copying && toCopy != null && !toCopy.isEmpty();
    }

    void copyBindings(Batch batch) {
        if (copying || toCopy == null) {
            return;
        }
        IdentityHashMap<PropertyBinding, Integer> repeats = new IdentityHashMap<>(4);
        copying = true;
        try {
            for (PropertyBinding binding = toCopy.poll(); binding != null; binding = toCopy.poll()) {
                if (binding.source instanceof ComputedNode) {
                    visit = 0; // The next set must find the binding again.
                }
                if (repeats.merge(binding, 1, Integer::sum) <= MOST_REPEATS) {
                    copy(batch, binding);
                }
            }
        } finally {
            copying = false;
        }
    }

    IdentityHashMap<PropertyBinding, @Nullable Object> copied() {
        copied = copied != null ? copied : new IdentityHashMap<>(4);
        return copied;
    }

    private void copy(Batch batch, PropertyBinding binding) {
        try {
            binding.copyInBatch(batch);
        } catch (Throwable ignored) {
            // The state may be a passing one. If it is not, the copy fails again after the commit.
        }
    }

    /** Tells the bindings which emit of the commit they can ignore. */
    void noteCopies() {
        if (copied != null) {
            copied.forEach(PropertyBinding::noteCopy);
        }
    }

    boolean wasReached(ChangeSignal signal) {
        return heard != null && Boolean.TRUE.equals(heard.get(signal));
    }

    boolean isHeard(ChangeSignal signal) {
        return (heard != null && heard.containsKey(signal)) ? wasReached(signal) : !signal.node.isSilenced();
    }
}

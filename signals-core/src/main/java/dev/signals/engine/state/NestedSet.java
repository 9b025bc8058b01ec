package dev.signals.engine.state;

import dev.signals.internal.Failures;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A set that a slot or an effect made, with the chain of such sets that led to it.
 *
 * <p>Deeply nested sets are queued, so an endless cycle does not overflow the stack and has to be detected. A long chain
 * is no proof, since bindings may be chained to any length; a long chain that keeps setting the same property is. Once a
 * cycle is found, all further sets of its properties that stem from the same first set fail, which ends every branch.
 * A queued call starts a new chain, since loops may answer each other for as long as they like.
 */
final class NestedSet {
    /** The chain is searched at this length, and each time that it has doubled. */
    private static final int FIRST_SEARCH = 1 << 12;

    /** A chain of this length counts as endless even if it sets new properties all the time. */
    private static final int LONGEST = 1 << 21;

    private static final int MOST_REPEATS = 16;
    private static final int MOST_NAMED = 8;

    private final ValueNode target;
    private final @Nullable EffectNode effect;
    private final @Nullable NestedSet parent;
    private final NestedSet first;
    private final int length;

    /** In the first cause of a chain: the error that ends the chain, or null. */
    private volatile @Nullable StackOverflowError error;

    /** In the first cause of a chain: the properties whose sets fail, or null for all. */
    private volatile @Nullable Set<ValueNode> cycle;

    private NestedSet(ValueNode target, @Nullable EffectNode effect, @Nullable NestedSet parent) {
        this.target = target;
        this.effect = effect;
        this.parent = parent;
        this.first = parent == null ? this : parent.first;
        this.length = parent == null ? 1 : parent.length + 1;
    }

    /** Extends a chain by a set that is about to be made, or throws if that set is part of an endless cycle. */
    static NestedSet of(ValueNode target, @Nullable EffectNode effect, @Nullable NestedSet parent) {
        NestedSet cause = new NestedSet(target, effect, parent);
        if (cause.length >= FIRST_SEARCH && Integer.bitCount(cause.length) == 1) {
            cause.search();
        }
        StackOverflowError error = cause.first.error;
        Set<ValueNode> cycle = cause.first.cycle;
        if (cycle == null || cycle.contains(target)) {
            Failures.rethrow(error);
        }
        return cause;
    }

    /** Ends the chain after a real overflow, which a cycle that also passes through plain signals may reach first. */
    void noteOverflow(StackOverflowError overflow) {
        if (first.error == null) {
            first.error = overflow;
        }
    }

    private void search() {
        IdentityHashMap<ValueNode, Integer> counts = new IdentityHashMap<>();
        Set<ValueNode> repeated = Collections.newSetFromMap(new IdentityHashMap<>());
        for (NestedSet step = this; step != null; step = step.parent) {
            if (counts.merge(step.target, 1, Integer::sum) > MOST_REPEATS || length >= LONGEST) {
                repeated.add(step.target);
            }
        }
        if (repeated.contains(target)) {
            StackOverflowError error = new EndlessCycleError(describe());
            Set<ValueNode> known = first.cycle;
            if (known != null) {
                repeated.addAll(known);
            }
            first.cycle = repeated;
            first.error = error;
        }
    }

    private String describe() {
        Set<ValueNode> seen = new LinkedHashSet<>();
        List<String> steps = new ArrayList<>();
        for (NestedSet step = this; step != null && seen.add(step.target); step = step.parent) {
            if (steps.size() < MOST_NAMED) {
                steps.add(step.describeStep());
            }
        }
        Collections.reverse(steps);
        return "An endless cycle of slots or effects keeps setting properties. Set only values that settle, or use a"
                + " computed. It runs through:\n  " + String.join("\n  ", steps)
                + (seen.size() > steps.size() ? "\n  and " + (seen.size() - steps.size()) + " more" : "");
    }

    private String describeStep() {
        List<String> listeners = new ArrayList<>();
        ChangeSignal signal = target.signal;
        if (signal != null) {
            signal.slotNames().forEach(slot -> listeners.add("a slot (" + slot + ")"));
        }
        target.observers().forEach(observer -> listeners.add(observer.toString()));
        for (StateNode dependent : target.dependents()) {
            listeners.add(dependent.toString());
        }
        return target
                + (effect == null ? "" : ", set by " + effect)
                + ", followed by "
                + String.join(", ", listeners.subList(0, Math.min(listeners.size(), MOST_NAMED)));
    }

    static boolean isEndlessCycle(Throwable thrown) {
        return thrown instanceof EndlessCycleError;
    }

    /** An emit wraps each stack overflow to name its signal, which the error of a cycle has done better. */
    static Throwable withoutWrapper(Throwable thrown) {
        return thrown instanceof StackOverflowError && thrown.getCause() instanceof EndlessCycleError cycle
                ? cycle
                : thrown;
    }

    /** It is a {@link StackOverflowError} because that is what an endless cycle of direct slots ends in. */
    private static final class EndlessCycleError extends StackOverflowError {
        private static final long serialVersionUID = 1L;

        EndlessCycleError(String message) {
            super(message);
        }
    }
}

package dev.signals.engine.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Brings a node up to date in a view. It checks the inputs of the last result in the order read, and runs the function
 * at the first one that has changed. The check uses a stack of {@link EvaluationFrame}s and so reaches any depth. Only a function
 * that reads a stale input which the check had not reached makes the evaluator recurse.
 */
final class Evaluator {
    /** Stands for a value that is not known. It is never identical to a real one. */
    static final Object STALE = new Object();

    private static final int MOST_NAMED = 12;

    private Evaluator() {}

    /** Returns the value or {@link KeptException} of a node that is stale in the view. */
    static @Nullable Object evaluate(ReadView view, DerivedNode root) {
        EvaluationFrame base = view.top;
        try {
            EvaluationFrame frame = push(view, root);
            Object value = STALE;
            while (true) {
                DerivedNode staleInput = checkInputs(view, frame, value);
                if (staleInput != null) {
                    frame = push(view, staleInput);
                    value = STALE;
                    continue;
                }
                RunResult basis = frame.basis;
                if (basis != null && frame.count == basis.inputs.length) {
                    value = confirm(view, frame.node, basis);
                } else {
                    // Called from here: each further method would cost stack in a deep first read.
                    frame.startRun();
                    try {
                        Supplier<?> function = frame.node.function;
                        Object input = function instanceof Mapping mapping ? mapping.input.peek(view) : STALE;
                        value = input != STALE ? ((Mapping) function).runWith(frame, input) : function.get();
                    } catch (Error error) {
                        throw error;
                    } catch (Throwable exception) {
                        value = new KeptException(exception);
                    }
                    value = complete(view, frame, value);
                }
                frame.node.evaluatedBy = 0;
                if (frame.parent == base) {
                    return value;
                }
                frame = Objects.requireNonNull(frame.parent);
                view.top = frame;
            }
        } finally {
            view.top = base;
        }
    }

    private static EvaluationFrame push(ReadView view, DerivedNode node) {
        EvaluationFrame frame = new EvaluationFrame(node, view.top);
        RunResult shared = node.result;
        PrivateResults drafts = view.isolatedDrafts();
        RunResult draft = drafts == null ? null : drafts.last(node);
        RunResult first = draft != null ? draft : shared;
        RunResult second = draft != null ? shared : node.candidate;
        frame.basis = first != null ? first : second;
        frame.alternative = first != null ? second : null;
        node.evaluatedBy = view.context.id;
        view.top = frame;
        return frame;
    }

    /**
     * Advances the frame over the inputs that are unchanged, and returns the input that must be evaluated before it can
     * go on. It returns null when all are unchanged, or when one has changed.
     *
     * @param evaluated the value of the input that the last call returned, or {@link #STALE}
     */
    private static @Nullable DerivedNode checkInputs(ReadView view, EvaluationFrame frame, @Nullable Object evaluated) {
        Object known = evaluated;
        for (RunResult basis = frame.basis; basis != null && frame.count < basis.inputs.length; ) {
            StateNode input = basis.inputs[frame.count];
            Object value = known != STALE ? known : input.peek(view);
            known = STALE;
            if (value == STALE && frameOf(view, (DerivedNode) input) == null) {
                return (DerivedNode) input;
            }
            if (value != STALE && value == basis.seen(frame.count)) {
                frame.count++;
            } else if (frame.alternative == null) {
                return null;
            } else {
                basis = frame.alternative;
                frame.basis = basis;
                frame.alternative = null;
                frame.count = 0;
            }
        }
        return null;
    }

    private static @Nullable Object confirm(ReadView view, DerivedNode node, RunResult basis) {
        RunResult shared = node.result;
        Object value = shared == null ? basis.value : reuseIfEqual(shared.value, basis.value);
        return node.publish(view, basis.with(value, view.version));
    }

    private static @Nullable Object complete(ReadView view, EvaluationFrame frame, @Nullable Object returned) {
        frame.tracking = false;
        Object value = returned;
        PrivateResults drafts = view.isolatedDrafts();
        RunResult draft = drafts == null ? null : drafts.last(frame.node);
        if (draft != null) {
            value = reuseIfEqual(draft.value, value);
        }
        RunResult shared = frame.node.result;
        if (shared != null) {
            value = reuseIfEqual(shared.value, value);
        }
        return frame.node.publish(view, frame.toResult(value, view.version));
    }

    /** Returns the old object if the new one equals it. Dependents compare by identity, and so see no change. */
    private static @Nullable Object reuseIfEqual(@Nullable Object old, @Nullable Object fresh) {
        if (old instanceof KeptException before) {
            return fresh instanceof KeptException after && after.exception == before.exception ? old : fresh;
        }
        try {
            return !(fresh instanceof KeptException) && Objects.equals(old, fresh) ? old : fresh;
        } catch (Exception exception) {
            return new KeptException(exception);
        }
    }

    /** The frame in which the view is evaluating a node already, or null. */
    private static @Nullable EvaluationFrame frameOf(ReadView view, DerivedNode node) {
        EvaluationFrame frame = node.evaluatedBy == view.context.id ? view.top : null;
        while (frame != null && frame.node != node) {
            frame = frame.parent;
        }
        return frame;
    }

    /**
     * Throws if the running function has asked for a node that is waiting for that function. The function gets no edge
     * to that node, which keeps the graph acyclic. It depends instead on all that was read on the way round the cycle,
     * and so runs again when the cycle may be gone.
     */
    static void refuseCycle(ReadView view, EvaluationFrame reader, DerivedNode node) {
        EvaluationFrame start = frameOf(view, node);
        if (start == null) {
            return;
        }
        List<EvaluationFrame> path = new ArrayList<>();
        for (EvaluationFrame frame = reader; frame != null && frame != start.parent; frame = frame.parent) {
            path.add(frame);
        }
        Collections.reverse(path);
        for (EvaluationFrame frame : path.subList(0, path.size() - 1)) {
            reader.recordInputsOf(frame);
        }
        throw new IllegalStateException("A computed reads itself. Break the cycle, which runs through:" + describe(path)
                + "\n  and again " + node);
    }

    /** The exception for a set inside the function of the computed at the top of the stack. */
    static IllegalStateException setInComputed(EvaluationFrame top, SourceNode target) {
        List<EvaluationFrame> path = new ArrayList<>();
        for (EvaluationFrame frame = top; frame != null; frame = frame.parent) {
            path.add(frame);
        }
        Collections.reverse(path);
        return new IllegalStateException("A computed sets a property, but its function must be pure. Set the property"
                + " in an effect or a slot. The path is:" + describe(path) + "\n  which sets " + target);
    }

    private static String describe(List<EvaluationFrame> path) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < path.size(); i++) {
            if (i < MOST_NAMED / 2 || i >= path.size() - MOST_NAMED / 2) {
                text.append("\n  ").append(path.get(i).node);
            } else if (i == MOST_NAMED / 2) {
                text.append("\n  ").append(path.size() - MOST_NAMED).append(" more");
            }
        }
        return text.toString();
    }
}

package dev.signals.engine.state;

import dev.signals.internal.StateContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Brings computeds up to date. It checks the inputs of an earlier run in the order read, and calls the function at the
 * first one that has changed. Its subclass says what the values are, and where results go.
 *
 * <p>Values are compared by identity here. A result that is the same as the last keeps the old object, and so is no change.
 */
abstract class Evaluator {
    /** A check recurses this far, and then keeps its own stack. */
    private static final int DEEPEST_RECURSION = 64;

    final ThreadContext context;

    /** The innermost node that is being evaluated, or null. */
    @Nullable
    Run frame;

    /** Left on each node that is evaluated, which spares most reads the search for a cycle. */
    private final int id;

    Evaluator(ThreadContext context) {
        this.context = context;
        this.id = context.nextEvaluatorId();
    }

    /** Joins a node to the graph, before it is read. The inputs of its runs are in its graph already. */
    abstract void include(ValueNode node);

    abstract @Nullable Object valueOf(SourceNode source);

    /** The value of an outside source, which stays the same however often it is asked for. */
    abstract @Nullable Object ask(ComputedNode outside);

    /** A run that is known to be right, or null. */
    abstract @Nullable Run currentRun(ComputedNode node);

    /** A run to check before the node's last, or null. */
    abstract @Nullable Run otherRun(ComputedNode node);

    abstract void publish(ComputedNode node, Run run);

    /** The value or {@link Failure} of a node, for a caller that is not a function. */
    final @Nullable Object evaluate(ComputedNode node) {
        Run run = currentRun(node);
        return (run != null ? run : refresh(node, 0)).value;
    }

    /** The value or {@link Failure} of a node, for the running function. */
    final @Nullable Object read(ValueNode node, Run reader) {
        include(node);
        int mode = context.mode;
        boolean tracked = (mode & StateContext.TRACKING) != 0;
        Object value;
        if (node instanceof ComputedNode computed) {
            Run run = currentRun(computed);
            if (run == null) {
                run = refreshForReader(computed, reader, mode);
            }
            if (run.version == Run.UNTRUSTED && tracked) {
                reader.version = Run.UNTRUSTED;
            }
            value = run.value;
        } else {
            value = valueOf((SourceNode) node);
        }
        if (tracked) {
            reader.record(node, value);
        }
        return value;
    }

    private Run refreshForReader(ComputedNode node, Run reader, int mode) {
        Run waiting = frameOf(node);
        if (waiting != null) {
            throw Cycles.readsItself(waiting, reader);
        }
        context.mode = 0;
        try {
            return refresh(node, 0);
        } catch (Throwable overflow) {
            reader.version = Run.UNTRUSTED; // In case its function catches the error.
            reader.record(node, ValueNode.NONE);
            throw overflow;
        } finally {
            context.mode = mode;
        }
    }

    /** Finds and publishes the run of a node that has no current one. */
    private Run refresh(ComputedNode node, int depth) {
        Run last = node.last;
        Run other = otherRun(node);
        Run caller = frame;
        Run run = new Run(node, caller, last);
        Object value;
        node.evaluatedBy = id;
        frame = run;
        try {
            // A map's first read is known, so the value that the check finds serves its function too.
            ValueNode mapped = other == null && last.inputs.length == 1 ? node.mapped : null;
            Object input = mapped == null ? ValueNode.NONE : check(run, mapped, depth);
            if (input != ValueNode.NONE && input != last.seen(0)) {
                value = call(node, run, input);
            } else if (other != null && isUnchanged(run, other, depth) && node.mayReuse(other)) {
                value = other.value;
            } else if (isUnchanged(run, last, depth) && node.mayReuse(last)) {
                value = last.value;
            } else {
                run.version = node.outside ? Run.UNTRUSTED : Run.UNDATED;
                value = call(node, run, ValueNode.NONE);
                value = other == null ? value : node.unlessSame(other.value, value);
            }
            value = node.unlessSame(last.value, value);
            if (Failure.isError(value)) {
                run.keepInputs(node.inputs);
                run.version = Run.UNTRUSTED;
            }
        } finally {
            frame = caller;
        }
        run.finish(value, node.inputs);
        publish(node, run);
        return run;
    }

    private @Nullable Object call(ComputedNode node, Run run, @Nullable Object knownInput) {
        run.expect(node.inputs);
        context.mode = node.outside ? 0 : StateContext.TRACKING;
        try {
            ValueNode mapped = node.mapped;
            if (mapped == null) {
                return node.outside ? ask(node) : node.supply();
            } else if (knownInput == ValueNode.NONE) {
                return node.map(Failure.unwrap(read(mapped, run)));
            }
            run.record(mapped, knownInput);
            return node.map(Failure.unwrap(knownInput));
        } catch (Throwable thrown) {
            context.mode = 0;
            return new Failure(thrown);
        } finally {
            context.mode = 0;
        }
    }

    /** Whether the inputs of an earlier run have the values that it saw. If so, the frame holds that run's reads. */
    final boolean isUnchanged(Run run, Run earlier, int depth) {
        run.copyReads(earlier);
        ValueNode[] inputs = earlier.inputs;
        for (int i = 0; i < inputs.length; run.count = ++i) {
            Object seen = earlier.seen(i);
            if (seen == ValueNode.NONE || check(run, inputs[i], depth) != seen) {
                return false;
            }
        }
        return true;
    }

    /** The present value of an input, or {@code NONE} if that is waiting for this frame. */
    private @Nullable Object check(Run run, ValueNode input, int depth) {
        if (!(input instanceof ComputedNode computed)) {
            return valueOf((SourceNode) input);
        }
        Run now = currentRun(computed);
        if (now == null) {
            if (frameOf(computed) != null) {
                return ValueNode.NONE;
            }
            now = depth < DEEPEST_RECURSION ? refresh(computed, depth + 1) : refreshFromBelow(computed);
        }
        if (now.version == Run.UNTRUSTED) {
            run.version = Run.UNTRUSTED;
        }
        return now.value;
    }

    /** Refreshes the inputs that a check of the node would reach, deepest first, so that no check has to recurse. */
    private Run refreshFromBelow(ComputedNode top) {
        Deque<Run.Cursor> stack = new ArrayDeque<>();
        ComputedNode next = top;
        while (true) {
            if (next != null) {
                Run other = otherRun(next);
                next.evaluatedBy = ~id;
                stack.push(new Run.Cursor(next, other != null ? other : next.last));
            }
            next = nextStaleInput(stack.element());
            if (next == null) {
                Run run = refresh(Objects.requireNonNull(stack.pop().node), 0);
                if (stack.isEmpty()) {
                    return run;
                }
            }
        }
    }

    /** Moves over the unchanged inputs. Returns null if that was all of them, or if one has changed. */
    private @Nullable ComputedNode nextStaleInput(Run.Cursor cursor) {
        for (ValueNode[] inputs = cursor.run.inputs; cursor.index < inputs.length; cursor.index++) {
            Object seen = cursor.run.seen(cursor.index);
            if (inputs[cursor.index] instanceof ComputedNode computed) {
                Run now = currentRun(computed);
                if (now == null) {
                    boolean waiting = computed.evaluatedBy == ~id || frameOf(computed) != null;
                    return waiting || seen == ValueNode.NONE ? null : computed;
                } else if (now.value != seen) {
                    return null;
                }
            } else if (valueOf((SourceNode) inputs[cursor.index]) != seen) {
                return null;
            }
        }
        return null;
    }

    /** The frame in which a node is being evaluated already, or null. If a race hides it, the cycle's next turn finds it. */
    private @Nullable Run frameOf(ComputedNode node) {
        Run found = node.evaluatedBy == id ? frame : null;
        while (found != null && found.value != node) {
            found = found.caller;
        }
        return found;
    }
}

package dev.signals.engine.state;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One run of a function. While its node is being evaluated, it is the {@link Evaluator}'s stack frame and records what is
 * read. Once finished, it is the fact that those inputs gave that value. Fields serve both stages, as it is the only object that
 * most runs allocate.
 */
final class Run {
    /** The {@link #version} of a run that is true, but not known to be of any version. */
    static final long UNDATED = -2;

    /** The {@link #version} of a run that depends on an outside value or an {@code Error}, so that each read checks it. */
    static final long UNTRUSTED = -3;

    /** The last run of a function that has not run. */
    static final Run NEVER = new Run(ValueNode.NONE, null);

    long version = UNDATED;

    /** The result or {@link Failure}; until then, the node that is being evaluated. */
    @Nullable
    Object value;

    /** The inputs; until the run is finished, those that it is expected to read, in an array that it must not write. */
    ValueNode[] inputs;

    /** How many inputs have been read, or found unchanged. */
    int count;

    /** The frame below, until the run is finished. */
    @Nullable
    Run caller;

    /** The value of the only input, or an array of the inputs' values, or {@link Reads} once the reads were not as expected. */
    private @Nullable Object seen;

    Run(Object node, @Nullable Run caller) {
        this.value = node;
        this.caller = caller;
        this.inputs = StateNode.NO_INPUTS;
    }

    /** Creates a frame that holds the reads of an earlier run. Stores into a new object need no collector barrier. */
    Run(Object node, @Nullable Run caller, Run earlier) {
        this.value = node;
        this.caller = caller;
        this.inputs = earlier.inputs;
        this.seen = earlier.seen;
    }

    /** Whether the run is right at a version, given its node's mark, which must have been read after the run. */
    boolean isCurrent(long at, long markedAt) {
        return version == at || (markedAt <= version && markedAt <= at);
    }

    ValueNode input(int index) {
        return seen instanceof Reads reads ? reads.inputs[index] : inputs[index];
    }

    /** The value that an input had, or {@link ValueNode#NONE} if an {@code Error} came before it was read. */
    @Nullable
    Object seen(int index) {
        if (inputs.length == 1) {
            return seen;
        }
        return (seen instanceof Reads reads ? reads.values : (Object[]) Objects.requireNonNull(seen))[index];
    }

    /** Takes over the inputs and values of an earlier run, in order to check them. */
    void copyReads(Run earlier) {
        if (inputs != earlier.inputs || seen != earlier.seen) {
            inputs = earlier.inputs;
            seen = earlier.seen;
        }
        count = 0;
    }

    /** Starts to record. */
    void expect(ValueNode[] expected) {
        if (inputs != expected) {
            inputs = expected;
        }
        if (expected.length > 1) {
            seen = new Object[expected.length];
        }
        count = 0;
    }

    /** Records a read. Only the first read of each input counts. */
    void record(ValueNode input, @Nullable Object found) {
        int at = count;
        ValueNode[] expected = inputs;
        if (at >= expected.length || expected[at] != input) {
            recordUnexpected(input, found);
            return;
        }
        if (expected.length == 1) {
            seen = found;
        } else {
            ((Object[]) Objects.requireNonNull(seen))[at] = found;
        }
        count = at + 1;
    }

    private void recordUnexpected(ValueNode input, @Nullable Object found) {
        for (int i = count - 1; i >= 0 && i >= count - Reads.SCAN_LIMIT; i--) {
            if (input(i) == input) {
                return;
            }
        }
        if (reads().add(count, input, found)) {
            count++;
        }
    }

    private Reads reads() {
        if (seen instanceof Reads reads) {
            return reads;
        }
        Reads reads = new Reads(Math.max(inputs.length, count + 2));
        for (int i = 0; i < count; i++) {
            reads.inputs[i] = inputs[i];
            reads.values[i] = seen(i);
        }
        inputs = StateNode.NO_INPUTS;
        seen = reads;
        return reads;
    }

    /** After an {@code Error}, adds the inputs that the function had before, as it may not have got to reading them. */
    void keepInputs(ValueNode[] earlier) {
        for (ValueNode input : earlier) {
            record(input, ValueNode.NONE);
        }
    }

    /** Ends the frame. If it has read {@code usual}, it shares that array, which is how a publisher knows. */
    void finish(@Nullable Object result, ValueNode[] usual) {
        if (count != inputs.length || inputs != usual) {
            trim(usual);
        }
        value = result;
        caller = null;
    }

    private void trim(ValueNode[] usual) {
        Reads reads = reads();
        ValueNode[] read = Arrays.copyOf(reads.inputs, count);
        seen = count == 1 ? reads.values[0] : Arrays.copyOf(reads.values, count);
        inputs = Arrays.equals(read, usual) ? usual : read;
    }

    /** The same fact, for another version. */
    Run at(long other) {
        Run copy = new Run(this, null, this);
        copy.value = value;
        copy.version = other;
        return copy;
    }

    /** The reads of a run that has left the expected order. */
    private static final class Reads {
        /** Up to this many inputs, a scan finds a repeated read faster than a set does. */
        static final int SCAN_LIMIT = 12;

        ValueNode[] inputs;

        @Nullable
        Object[] values;

        private @Nullable Set<ValueNode> index;

        Reads(int capacity) {
            inputs = new ValueNode[capacity];
            values = new Object[capacity];
        }

        /** Stores a read after the first {@code count}, unless a scan would have missed that it is a repetition. */
        boolean add(int count, ValueNode input, @Nullable Object value) {
            if (count > SCAN_LIMIT) {
                index = index != null ? index : Collections.newSetFromMap(new IdentityHashMap<>());
                for (int i = index.size(); i < count; i++) {
                    index.add(inputs[i]);
                }
                if (index.contains(input)) {
                    return false;
                }
            }
            if (count == inputs.length) {
                values = Arrays.copyOf(values, count * 2);
                inputs = Arrays.copyOf(inputs, count * 2);
            }
            inputs[count] = input;
            values[count] = value;
            return true;
        }
    }

    /** A place in a walk over a run's inputs, for walks that keep their own stack. */
    static final class Cursor {
        final @Nullable ComputedNode node;
        final Run run;
        int index;

        Cursor(@Nullable ComputedNode node, Run run) {
            this.node = node;
            this.run = run;
        }
    }
}

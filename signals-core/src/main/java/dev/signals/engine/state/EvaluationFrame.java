package dev.signals.engine.state;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One node on the {@link Evaluator}'s stack. The frame first checks the inputs of an earlier result. If one has changed,
 * the function runs, and the frame records what it reads.
 */
final class EvaluationFrame {
    /** Up to this many inputs, a scan finds a repeated read faster than a set does. */
    private static final int SCAN_LIMIT = 12;

    final DerivedNode node;
    final @Nullable EvaluationFrame parent;

    /** The result being checked, and then the one whose inputs the run is expected to read again. */
    @Nullable
    RunResult basis;

    /** A second result to check if the first is out of date. */
    @Nullable
    RunResult alternative;

    /** How many inputs have been found unchanged, or have been read. */
    int count;

    /** Whether reads are recorded. It is false while inputs are checked, and inside {@code untracked}. */
    boolean tracking;

    private boolean running;

    /** Whether {@link #inputs} is still the array of the basis, which must not be written. */
    private boolean asBefore;

    private StateNode[] inputs = RunResult.NO_INPUTS;
    private @Nullable Object firstSeen;
    private @Nullable Object[] laterSeen = RunResult.NO_VALUES;
    private @Nullable Set<StateNode> index;

    EvaluationFrame(DerivedNode node, @Nullable EvaluationFrame parent) {
        this.node = node;
        this.parent = parent;
    }

    void startRun() {
        running = true;
        tracking = true;
        asBefore = true;
        count = 0;
        if (basis != null) {
            inputs = basis.inputs;
            if (inputs.length > 1) {
                laterSeen = new Object[inputs.length - 1];
            }
        }
    }

    /** Records a read. Only the first read of each input counts. */
    void record(StateNode input, @Nullable Object seen) {
        int at = count;
        if (!(asBefore && at < inputs.length && inputs[at] == input)) {
            if (hasRead(input)) {
                return;
            }
            append(input);
        }
        if (at == 0) {
            firstSeen = seen;
        } else {
            laterSeen[at - 1] = seen;
        }
        count = at + 1;
    }

    private boolean hasRead(StateNode input) {
        if (count <= SCAN_LIMIT) {
            for (int i = count - 1; i >= 0; i--) {
                if (inputs[i] == input) {
                    return true;
                }
            }
            return false;
        }
        if (index == null) {
            index = Collections.newSetFromMap(new IdentityHashMap<>());
        }
        for (int i = index.size(); i < count; i++) {
            index.add(inputs[i]);
        }
        return index.contains(input);
    }

    private void append(StateNode input) {
        if (asBefore || count == inputs.length) {
            StateNode[] longer = Arrays.copyOf(inputs, count * 2 + 1);
            laterSeen = count == 0 ? RunResult.NO_VALUES : Arrays.copyOf(laterSeen, count * 2);
            inputs = longer;
            asBefore = false;
        }
        inputs[count] = input;
    }

    /** Records, as inputs of this frame, all that another frame has read or checked so far. */
    void recordInputsOf(EvaluationFrame other) {
        for (int i = 0; i < other.count; i++) {
            if (other.running) {
                record(other.inputs[i], i == 0 ? other.firstSeen : other.laterSeen[i - 1]);
            } else {
                RunResult checked = Objects.requireNonNull(other.basis);
                record(checked.inputs[i], checked.seen(i));
            }
        }
    }

    RunResult toResult(@Nullable Object value, long version) {
        if (count == inputs.length) {
            return new RunResult(value, inputs, firstSeen, laterSeen, version);
        }
        @Nullable Object[] later = count <= 1 ? RunResult.NO_VALUES : Arrays.copyOf(laterSeen, count - 1);
        return new RunResult(value, Arrays.copyOf(inputs, count), firstSeen, later, version);
    }
}

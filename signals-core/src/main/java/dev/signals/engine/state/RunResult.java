package dev.signals.engine.state;

import org.jspecify.annotations.Nullable;

/** What one run of a function read and returned. It is immutable. */
final class RunResult {
    static final StateNode[] NO_INPUTS = {};
    static final @Nullable Object[] NO_VALUES = {};

    /** The value, or a {@link KeptException}. */
    final @Nullable Object value;

    /** In the order read. Runs that read the same inputs share one array, which shows that no edge has to change. */
    final StateNode[] inputs;

    /** The values that the inputs had. The first is kept apart, so that a function of one input needs no array. */
    final @Nullable Object firstSeen;

    final @Nullable Object[] laterSeen;

    /** A version of the graph at which this result is right; for a draft, the stamp of its {@link PrivateResults}. */
    final long version;

    RunResult(
            @Nullable Object value,
            StateNode[] inputs,
            @Nullable Object firstSeen,
            @Nullable Object[] laterSeen,
            long version) {
        this.value = value;
        this.inputs = inputs;
        this.firstSeen = firstSeen;
        this.laterSeen = laterSeen;
        this.version = version;
    }

    @Nullable
    Object seen(int index) {
        return index == 0 ? firstSeen : laterSeen[index - 1];
    }

    RunResult with(@Nullable Object equalValue, long laterVersion) {
        return new RunResult(equalValue, inputs, firstSeen, laterSeen, laterVersion);
    }

    boolean hasSameInputsAs(RunResult other) {
        return inputs == other.inputs && firstSeen == other.firstSeen && laterSeen == other.laterSeen;
    }
}

package dev.signals.engine.state;

import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The function of a mapped property. Its first read is known beforehand, so the {@link Evaluator} can make that read
 * itself, without the thread-local look-up that {@link StateNode#get} needs.
 */
public final class Mapping implements Supplier<@Nullable Object> {
    final StateNode input;
    private final Function<@Nullable Object, @Nullable Object> mapper;

    /** Creates the function that applies {@code mapper} to the value of {@code input}, which must be of a type it takes. */
    @SuppressWarnings("unchecked")
    public Mapping(StateNode input, Function<?, ?> mapper) {
        this.input = input;
        this.mapper = (Function<@Nullable Object, @Nullable Object>) mapper;
    }

    @Override
    public @Nullable Object get() {
        return apply(input.get());
    }

    /** Does {@link #get} for the frame that is running this function, given the input's value or exception. */
    @Nullable
    Object runWith(EvaluationFrame frame, @Nullable Object inputValue) {
        frame.record(input, inputValue);
        return apply(KeptException.unwrap(inputValue));
    }

    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    private @Nullable Object apply(@Nullable Object value) {
        return mapper.apply(value);
    }
}

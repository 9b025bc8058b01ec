package dev.signals.engine.state;

import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The node of a lens: a map of a part of another property, whose sets update that property. */
public final class LensNode extends ComputedNode {
    private final ValueNode whole;
    private final BiFunction<@Nullable Object, @Nullable Object, ?> with;

    /** Creates a lens on a property that can be set. */
    @SuppressWarnings("unchecked")
    public LensNode(ValueNode whole, Function<?, ?> get, BiFunction<?, ?, ?> with) {
        super(whole.owner(), whole, get);
        this.whole = whole;
        this.with = (BiFunction<@Nullable Object, @Nullable Object, ?>) with;
    }

    @Override
    @Nullable
    SourceNode source() {
        return whole.source();
    }

    @Override
    @SuppressWarnings("NullAway") // It does not read the type arguments, which allow null.
    UnaryOperator<@Nullable Object> lift(UnaryOperator<@Nullable Object> update) {
        return whole.lift(old -> {
            Object part = map(old);
            Object next = update.apply(part);
            return same(part, next) ? old : with.apply(old, next);
        });
    }

    @Override
    public @Nullable Object update(UnaryOperator<@Nullable Object> function) {
        return partOf(Objects.requireNonNull(source()).update(lift(function)));
    }

    @Override
    public void set(@Nullable Object next) {
        Objects.requireNonNull(source()).update(lift(unused -> next));
    }

    private @Nullable Object partOf(@Nullable Object ofSource) {
        return map(whole instanceof LensNode outer ? outer.partOf(ofSource) : ofSource);
    }
}

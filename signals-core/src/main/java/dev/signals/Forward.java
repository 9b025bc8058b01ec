package dev.signals;

import dev.signals.internal.Checks;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The slot that emits another signal. A direct call nests the emission, so that it too can pause. */
final class Forward implements Slot<@Nullable Object> {
    private final Connectable<?> target;
    private final UnaryOperator<@Nullable Object> repack;

    Forward(Connectable<?> target, UnaryOperator<@Nullable Object> repack) {
        this.target = target;
        this.repack = repack;
    }

    /** The target is the connection's key, unless the options give one. */
    Connection connect(Connectable<?> signal, SignalObject receiver, ConnectOptions options) {
        ConnectOptions keyed = Checks.notNull(options, "options").values.key != null ? options : options.key(target);
        return ReceiverLink.connect(signal, keyed, new Binding(receiver, target, this, null));
    }

    @Nullable
    Emission start(@Nullable Object value) {
        return Emission.start(target, repack.apply(value));
    }

    @Override
    public void accept(@Nullable Object value) {
        Emission.emit(target, repack.apply(value));
    }
}

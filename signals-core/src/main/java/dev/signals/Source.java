package dev.signals;

import dev.signals.engine.connections.ForwardingSlot;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * A signal of any number of arguments that others can connect to. Its arguments travel as one {@code T}: the argument itself, or an
 * {@link Args0}, {@link Args2} or {@link Args3}. Adapters take this type, and so serve every arity.
 */
public abstract class Source<T extends @Nullable Object, S> extends Connectable<S> {
    Source(@Nullable SignalObject owner, @Nullable String name) {
        super(owner, name);
    }

    /** Connects this signal to another, as an {@link ConnectionType#AUTO} slot of that signal's owner. */
    public final Connection forwardTo(Emitter<? super T> target) {
        return forwardTo(target, ConnectOptions.of(ConnectionType.AUTO));
    }

    /**
     * Connects this signal to another, whose owner is the receiver. Any thread may call it. The target is also the
     * connection's key, unless the options give one.
     */
    public final Connection forwardTo(Emitter<? super T> target, ConnectOptions options) {
        Connectable<?> signal = of(target, "target");
        ObjectNode receiver = signal.owner != null ? signal.owner : ObjectNode.NONE;
        return ForwardingSlot.connect(list(), receiver, ConnectOptions.valuesOf(options), signal.list(), same -> same);
    }

    static Connectable<?> of(Emitter<?> emitter, String name) {
        if (Checks.notNull(emitter, name) instanceof Source<?, ?> signal) {
            return signal;
        }
        throw new IllegalArgumentException(name + " is a " + emitter.getClass().getName()
                + ", but only the library's mutable signals may implement Emitter");
    }
}

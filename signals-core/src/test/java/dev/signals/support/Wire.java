package dev.signals.support;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.Emitter;
import dev.signals.SignalObject;
import dev.signals.Source;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** A signal of any {@link Arity} that carries an int, so that one test serves all four. */
public final class Wire<S> {
    private final Source<?, S> source;
    private final Emitter<?> emitter;
    private final IntConsumer emit;
    private final Function<IntConsumer, S> adapt;

    Wire(Source<?, S> source, Emitter<?> emitter, IntConsumer emit, Function<IntConsumer, S> adapt) {
        this.source = source;
        this.emitter = emitter;
        this.emit = emit;
        this.adapt = adapt;
    }

    public Source<?, S> source() {
        return source;
    }

    public Emitter<?> emitter() {
        return emitter;
    }

    public void emit(int value) {
        emit.accept(value);
    }

    public Connection connect(IntConsumer slot) {
        return source.connect(adapt.apply(slot));
    }

    public Connection connect(SignalObject receiver, IntConsumer slot) {
        return source.connect(receiver, adapt.apply(slot));
    }

    public Connection connect(SignalObject receiver, ConnectionType type, IntConsumer slot) {
        return source.connect(receiver, type, adapt.apply(slot));
    }

    public Connection connect(SignalObject receiver, ConnectOptions options, IntConsumer slot) {
        return source.connect(receiver, options, adapt.apply(slot));
    }

    public boolean disconnect(IntConsumer slot) {
        return source.disconnect(adapt.apply(slot));
    }

    public boolean disconnect(SignalObject receiver, IntConsumer slot) {
        return source.disconnect(receiver, adapt.apply(slot));
    }

    public int connectionCount() {
        return source.connectionCount();
    }
}

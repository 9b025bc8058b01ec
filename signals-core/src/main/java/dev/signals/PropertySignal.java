package dev.signals;

import dev.signals.engine.state.ChangeSignal;
import dev.signals.engine.state.StateNode;
import dev.signals.engine.state.ValueNode;
import org.jspecify.annotations.Nullable;

/** The {@code changed()} signal of a property. Only the property's node can emit it. */
final class PropertySignal<T extends @Nullable Object> extends Signal<T> implements ChangeSignal.Handle {
    private final ValueNode node;

    private PropertySignal(ValueNode node) {
        super(SignalObject.objectOf(node.owner()), null);
        this.node = node;
    }

    /** The signal of a node, which is made when it is first asked for. */
    @SuppressWarnings("unchecked")
    static <T extends @Nullable Object> Signal<T> of(ValueNode node) {
        ChangeSignal installed = node.signal();
        if (installed == null) {
            installed = node.installSignal(new ChangeSignal(node, new PropertySignal<T>(node).list()));
        }
        return (Signal<T>) installed.signal();
    }

    @Override
    public StateNode node() {
        return node;
    }
}

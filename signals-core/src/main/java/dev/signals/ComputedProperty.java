package dev.signals;

import dev.signals.engine.state.ComputedNode;
import org.jspecify.annotations.Nullable;

/** What {@link Property#computed} and {@link Property#map} return. */
final class ComputedProperty<T extends @Nullable Object> extends Property<T> {
    private final ComputedNode node;

    ComputedProperty(ComputedNode node) {
        this.node = node;
    }

    @Override
    ComputedNode node() {
        return node;
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // Null where T allows it.
    public T get() {
        return (T) node.get();
    }

    @Override
    public Signal<T> changed() {
        return PropertySignal.of(node);
    }
}

package dev.signals;

import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.state.ComputedNode;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What {@link Property#computed} and {@link Property#map} return. */
final class ComputedProperty<T extends @Nullable Object> extends Property<T> {
    private final ComputedNode node;

    /** Creates a computed that messages name after {@code original}, the user's function. */
    ComputedProperty(@Nullable ObjectNode owner, Supplier<? extends @Nullable Object> function, Object original) {
        this.node = new ComputedNode(owner, function, original);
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

    @Override
    public String toString() {
        try {
            return super.toString();
        } catch (Exception failure) {
            return "Property(failed: " + failure + ")";
        }
    }
}

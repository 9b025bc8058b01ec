package dev.signals;

import dev.signals.spi.Loader;
import dev.signals.spi.StateAccess;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one {@link StateAccess}, which is in this package so that it can reach the properties' nodes. */
final class CoreStateAccess extends StateAccess {
    static {
        new CoreStateAccess();
    }

    private CoreStateAccess() {}

    @Override
    public <K extends @Nullable Object, T extends @Nullable Object> AsyncProperty<T> asyncProperty(
            Supplier<? extends K> key, Loader<K, T> loader) {
        return new AsyncProperty<T>(new AsyncState<K, T>(null, key, loader));
    }

    @Override
    public <T extends @Nullable Object> Property<AsyncValue<T>> outcomeOf(AsyncProperty<T> property) {
        return Property.computed(property.state::outcome);
    }

    @Override
    public boolean same(Property<?> property, @Nullable Object old, @Nullable Object fresh) {
        return property.node().same(old, fresh);
    }
}

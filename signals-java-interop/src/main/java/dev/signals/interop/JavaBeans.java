package dev.signals.interop;

import static dev.signals.interop.Arguments.notNull;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.Signal;
import java.beans.PropertyChangeEvent;
import java.beans.PropertyChangeListener;
import java.beans.PropertyChangeSupport;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Bridges JavaBeans' bound properties and {@link Property}. It needs the module {@code java.desktop}. */
public final class JavaBeans {
    private JavaBeans() {}

    /**
     * A bean's change events as a signal: {@code changes(bean::addPropertyChangeListener,
     * bean::removePropertyChangeListener)}. It listens only while it has connections, as
     * {@link Signals#fromListener(Consumer, Consumer, java.util.function.Function)} does.
     */
    public static Signal<PropertyChangeEvent> changes(
            Consumer<PropertyChangeListener> add, Consumer<PropertyChangeListener> remove) {
        return Signals.<PropertyChangeEvent, PropertyChangeListener>fromListener(add, remove, emit -> emit::accept);
    }

    /**
     * Sets {@code property} from a bean's getter: now, on the calling thread, and then on the firing thread at each event
     * that bears this name or none. It lasts until it is disconnected or the property's owner closes.
     */
    public static <T extends @Nullable Object> Connection bind(
            MutableProperty<T> property,
            Signal<PropertyChangeEvent> changes,
            String name,
            Supplier<? extends T> getter) {
        return new BeanBinding<T>(property, changes, name, getter).start(null);
    }

    /**
     * Does {@link #bind}, and also gives each change of {@code property} to the bean's setter, as an {@code AUTO} slot of
     * the property's owner: put the owner on {@link SwingLoop} for a Swing component. If the bean alters or refuses a
     * value, the property takes the bean's.
     */
    public static <T extends @Nullable Object> Connection bindBothWays(
            MutableProperty<T> property,
            Signal<PropertyChangeEvent> changes,
            String name,
            Supplier<? extends T> getter,
            Consumer<? super T> setter) {
        return new BeanBinding<T>(property, changes, name, getter).start(notNull(setter, "setter"));
    }

    /**
     * Fires each change of {@code property} to the listeners of {@code support}, with the old and the new value, on the
     * thread that makes the change. It lasts until it is disconnected or the property's owner closes.
     */
    public static <T extends @Nullable Object> Connection publish(
            Property<T> property, PropertyChangeSupport support, String name) {
        notNull(support, "support");
        notNull(name, "name");
        AtomicReference<T> fired =
                new AtomicReference<>(notNull(property, "property").get());
        return property.changed().connectWith(ConnectOptions.of(ConnectionType.DIRECT), emitted -> {
            // Not the emitted value, which is old if an earlier slot has set the property again.
            T now = property.get();
            T before = fired.getAndSet(now);
            if (!Objects.equals(before, now)) {
                support.firePropertyChange(name, before, now);
            }
        });
    }
}

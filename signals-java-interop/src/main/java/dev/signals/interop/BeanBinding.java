package dev.signals.interop;

import static dev.signals.interop.Arguments.notNull;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionGroup;
import dev.signals.ConnectionType;
import dev.signals.MutableProperty;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.spi.Engine;
import java.beans.PropertyChangeEvent;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a property equal to one of a bean's. Where they disagree, the bean has the last word. */
final class BeanBinding<T extends @Nullable Object> {
    private final MutableProperty<T> property;
    private final Signal<PropertyChangeEvent> changes;
    private final String name;
    private final Supplier<? extends T> getter;
    private final ConnectionGroup connections = new ConnectionGroup();

    /** What the getter last gave. It is never written back, which ends the echo even if the getter makes copies. */
    private volatile @Nullable Object beanValue;

    /** The thread that is in the setter, whose events are that write's echo. */
    private volatile @Nullable Thread writer;

    BeanBinding(
            MutableProperty<T> property,
            Signal<PropertyChangeEvent> changes,
            String name,
            Supplier<? extends T> getter) {
        this.property = notNull(property, "property");
        this.changes = notNull(changes, "changes");
        this.name = notNull(name, "name");
        this.getter = notNull(getter, "getter");
    }

    Connection start(@Nullable Consumer<? super T> setter) {
        Engine engine = EngineAccess.engine();
        SignalObject owner = engine.ownerOf(property.changed());
        Label label = new Label("the binding of bean property '" + name + "'");
        try {
            ConnectOptions direct = ConnectOptions.of(ConnectionType.DIRECT);
            connections.add(engine.connect(changes, owner, direct, label, this::beanChanged, connections::disconnect));
            if (!connections.isConnected()) {
                return connections;
            }
            property.set(read());
            if (setter != null) {
                ConnectOptions auto = ConnectOptions.of(ConnectionType.AUTO);
                connections.add(engine.connect(
                        property.changed(), owner, auto, label, emitted -> write(setter), connections::disconnect));
                write(setter); // A slot or another thread may have set the property meanwhile.
            }
        } catch (Throwable failure) {
            connections.disconnect();
            throw failure;
        }
        return connections;
    }

    private void beanChanged(PropertyChangeEvent event) {
        String changed = event.getPropertyName();
        if ((changed == null || changed.equals(name)) && !Thread.currentThread().equals(writer)) {
            property.set(read());
        }
    }

    private T read() {
        T value = getter.get();
        beanValue = value;
        return value;
    }

    private void write(Consumer<? super T> setter) {
        T wanted = property.get();
        if (Objects.equals(wanted, beanValue)) {
            return;
        }
        writer = Thread.currentThread();
        try {
            setter.accept(wanted);
        } finally {
            writer = null;
            T taken = read();
            if (isCorrection(wanted, taken)) {
                // A value set meanwhile is newer, and its own write is on the way.
                property.update(present -> Objects.equals(present, wanted) ? taken : present);
            } else {
                beanValue = wanted;
            }
        }
    }

    /**
     * Whether the bean has altered the value that it was given. A mere copy must not go back into the property, or two such
     * beans would pass copies to each other for ever.
     */
    private boolean isCorrection(T wanted, T taken) {
        if (Objects.deepEquals(wanted, taken)) {
            return false;
        }
        boolean comparable = Objects.deepEquals(taken, getter.get());
        return comparable || BeanCopies.add(property, this, wanted, taken);
    }
}

package dev.signals.swing;

import dev.signals.MutableProperty;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.swing.JComponent;
import org.jspecify.annotations.Nullable;

/** Binds a component that holds one value. If the component alters or refuses a value, the property takes its own. */
final class ValueBinding<T extends @Nullable Object> extends TwoWayBinding<T> {
    private final Supplier<T> getter;
    private final Consumer<T> setter;
    private final Function<Runnable, Runnable> addListener;

    /** The function {@code addListener} takes what to run at each event, and returns what removes the listener. */
    ValueBinding(
            JComponent component,
            MutableProperty<T> property,
            Supplier<T> getter,
            Consumer<T> setter,
            Function<Runnable, Runnable> addListener) {
        super(component, property, "model");
        this.getter = getter;
        this.setter = setter;
        this.addListener = addListener;
    }

    @Override
    Runnable listen() {
        return addListener.apply(() -> edited(() -> publish(getter.get())));
    }

    @Override
    void write(T value) {
        try {
            setter.accept(value);
        } finally {
            correct(getter.get());
        }
    }
}

package dev.signals.swing;

import static java.util.Objects.requireNonNull;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import java.beans.PropertyChangeListener;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.swing.JComponent;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a component and a property equal. Its fields belong to Swing's thread.
 *
 * <p>A user's edit sets the property at once. The component is never written from inside its own event, which a text
 * document forbids. Instead, each edit queues a {@link #refresh}, which shows whatever the property's listeners or other
 * threads have made of it. The observer alone would miss a property that was put back to the value that it last saw.
 */
abstract class TwoWayBinding<T extends @Nullable Object> extends Binding {
    private static final Object NOTHING = new Object();

    private final JComponent component;
    private final MutableProperty<T> property;
    private final List<String> parts;
    private final PropertyChangeListener partListener;

    /** The value that the component stands for. It is never written again, which ends the echo. */
    private @Nullable Object shown = NOTHING;

    /** Whether this binding is changing the component or the property. */
    private boolean busy;

    /** What waits for that to end. If queued at once, it would spin for as long as a listener shows a modal dialog. */
    private final Set<Runnable> postponed = new LinkedHashSet<>();

    private final Runnable refresher = this::refresh;
    private boolean refreshQueued;
    private @Nullable Runnable stopListening;

    /** Takes the names of the component's bean properties, such as its model, whose replacement moves the listeners. */
    TwoWayBinding(JComponent component, MutableProperty<T> property, String... parts) {
        this.component = requireNonNull(component, "component must not be null");
        this.property = requireNonNull(property, "property must not be null");
        this.parts = List.of(parts);
        this.partListener = event -> partReplaced();
    }

    /** Adds the listeners that report a user's edits, and returns what removes them. */
    abstract Runnable listen();

    abstract void write(T value);

    /** Called on Swing's thread when the binding is over. */
    void ended() {}

    final void start(SignalObject owner) {
        receiver.destroyed().connect(closed -> onSwingThread(this::uninstall));
        start(owner, on -> property.observe(on, value -> refresh()));
    }

    /** Makes the component show the property's present value. */
    final void refresh() {
        if (!isActive() || postpone(refresher)) {
            return;
        }
        if (stopListening == null) {
            stopListening = listen();
            parts.forEach(name -> component.addPropertyChangeListener(name, partListener));
        }
        T value = current();
        if (!Objects.deepEquals(value, shown)) {
            shown = value;
            whileBusy(() -> write(value));
        }
    }

    final T current() {
        return Property.untracked(property::get);
    }

    /** Writes the property's value even if the component has been given it before. */
    final void rewrite() {
        shown = NOTHING;
        refresh();
    }

    /** If this binding is busy, has {@code action} queued when that ends, and returns true. */
    final boolean postpone(Runnable action) {
        if (busy) {
            postponed.add(action);
        }
        return busy;
    }

    private void refreshLater() {
        if (!refreshQueued) {
            refreshQueued = true;
            receiver.invokeLater(() -> {
                refreshQueued = false;
                refresh();
            });
        }
    }

    /** Runs {@code edit}, which calls {@link #publish}, for an event of the component that this binding did not cause. */
    final void edited(Runnable edit) {
        if (busy || !isActive()) {
            return;
        }
        try {
            whileBusy(edit);
        } catch (Exception failure) {
            // Thrown here, it would keep the event from the component's other listeners, which include its own view.
            report(failure);
        }
        refreshLater();
    }

    final void publish(T value) {
        if (!Objects.deepEquals(value, shown)) {
            shown = value;
            property.set(value);
        }
    }

    /** Like {@link #publish}, for a change that the user did not make. A value that was set meanwhile is newer, and wins. */
    final void correct(T value) {
        Object before = shown;
        if (!Objects.deepEquals(value, before)) {
            shown = value;
            property.update(present -> Objects.deepEquals(present, before) ? value : present);
            refreshLater();
        }
    }

    private boolean isActive() {
        return isConnected() && !isBlocked();
    }

    private void whileBusy(Runnable action) {
        busy = true;
        try {
            action.run();
        } finally {
            busy = false;
            postponed.forEach(receiver::invokeLater);
            postponed.clear();
        }
    }

    /** The property wins over what the user did while the binding was blocked. */
    @Override
    public final boolean setBlocked(boolean blocked) {
        boolean was = super.setBlocked(blocked);
        if (was && !blocked) {
            onSwingThread(this::rewrite);
        }
        return was;
    }

    private void partReplaced() {
        if (stopListening != null) {
            stopListening.run();
            stopListening = listen();
            rewrite();
        }
    }

    private void uninstall() {
        if (stopListening != null) {
            stopListening.run();
            stopListening = null;
            parts.forEach(name -> component.removePropertyChangeListener(name, partListener));
            ended();
        }
    }
}

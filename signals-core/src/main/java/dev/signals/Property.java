package dev.signals;

import org.jspecify.annotations.Nullable;

/** The right to read and observe a value. Its owner keeps the {@link MutableProperty} and shows this. */
public abstract class Property<T extends @Nullable Object> {
    Property() {}

    /** The present value. Any thread may read it, after the owner has closed too. */
    public abstract T get();

    /**
     * Emitted with the new value, by the thread that set it, when it differs by {@code equals}. Where slots or several
     * threads set the value, an emit may bring one that is already old; {@link #get} has the latest.
     */
    public abstract Signal<T> changed();

    @Override
    public String toString() {
        return "Property(" + get() + ")";
    }
}

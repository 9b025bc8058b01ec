package dev.signals.meta;

import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Describes a property. It is immutable. */
public final class MetaProperty {
    private final String name;
    private final Shape type;
    private final Function<Object, @Nullable Object> reader;
    private final @Nullable BiConsumer<Object, @Nullable Object> writer;
    private final @Nullable MetaMethod notifySignal;

    MetaProperty(
            String name,
            Shape type,
            Function<Object, @Nullable Object> reader,
            @Nullable BiConsumer<Object, @Nullable Object> writer,
            @Nullable MetaMethod notifySignal) {
        this.name = name;
        this.type = type;
        this.reader = reader;
        this.writer = writer;
        this.notifySignal = notifySignal;
    }

    /** The name. */
    public String name() {
        return name;
    }

    /** The class of the value. */
    public Class<?> type() {
        return type.raw;
    }

    /** Whether {@link MetaObject#writeProperty} may set it. */
    public boolean isWritable() {
        return writer != null;
    }

    /** The signal that announces a change, or null. */
    public @Nullable MetaMethod notifySignal() {
        return notifySignal;
    }

    /** The name and the type, such as {@code volume: Integer}. */
    @Override
    public String toString() {
        return name + ": " + type;
    }

    @Nullable
    Object read(Object object) {
        return reader.apply(object);
    }

    void write(Object object, @Nullable Object value) {
        if (writer == null) {
            throw new IllegalArgumentException("The property " + name + " of " + Text.describe(object)
                    + " is read-only. Give it a public setter, or show it as a MutableProperty");
        }
        if (!type.holds(value)) {
            throw new IllegalArgumentException("The property " + name + " of " + Text.describe(object) + " takes "
                    + type + ", not " + Shape.typeOf(value) + ". Convert the value first");
        }
        writer.accept(object, value);
    }
}

package dev.signals.swing;

import static java.util.Objects.requireNonNull;

import dev.signals.MutableProperty;
import dev.signals.Property;
import java.awt.AWTEvent;
import java.awt.EventQueue;
import java.util.function.Function;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;
import javax.swing.text.Document;
import javax.swing.text.JTextComponent;
import org.jspecify.annotations.Nullable;

/** Binds a text component, through a parser and a format. */
@SuppressWarnings("NullAway") // It does not read the type argument of `error`, which allows null.
final class ParsedText<T extends @Nullable Object> extends TwoWayBinding<T> implements TextBinding, DocumentListener {
    private final JTextComponent field;
    private final Function<? super String, ? extends T> parse;
    private final Function<? super T, String> format;
    private final MutableProperty<@Nullable String> error = new MutableProperty<>(null);

    /** How the typed value would be formatted. A value that looks the same leaves the text as the user is typing it. */
    private @Nullable String typed;

    /** A removal that set the property. It was the first half of a replacement if the same event then inserts there. */
    private record Removal(@Nullable AWTEvent during, int offset, Runnable undo) {}

    private @Nullable Removal removal;

    ParsedText(
            JTextComponent field,
            MutableProperty<T> property,
            Function<? super String, ? extends T> parse,
            Function<? super T, String> format) {
        super(field, property, "document");
        this.field = field;
        this.parse = requireNonNull(parse, "parse must not be null");
        this.format = requireNonNull(format, "format must not be null");
    }

    @Override
    public Property<@Nullable String> error() {
        return error;
    }

    @Override
    Runnable listen() {
        Document document = field.getDocument();
        document.addDocumentListener(this);
        typed = null;
        return () -> document.removeDocumentListener(this);
    }

    @Override
    void write(T value) {
        removal = null;
        String text = format.apply(value);
        if (typed == null || !typed.equals(text)) {
            typed = null;
            Texts.show(field, text);
        }
        error.set(null);
    }

    @Override
    void ended() {
        error.set(null);
    }

    private void read(DocumentEvent event) {
        Removal last = removal;
        removal = null;
        boolean inserted = event.getType() == DocumentEvent.EventType.INSERT;
        AWTEvent during = EventQueue.getCurrentEvent();
        T value;
        try {
            value = parse.apply(field.getText());
        } catch (Exception invalid) {
            Property.batch(() -> {
                error.set(invalid.getMessage() == null ? invalid.toString() : invalid.getMessage());
                if (inserted && last != null && last.during == during && last.offset == event.getOffset()) {
                    last.undo.run();
                }
            });
            return;
        }
        if (!inserted) {
            T before = current();
            removal = new Removal(during, event.getOffset(), () -> correct(before));
        }
        typed = format.apply(value);
        Property.batch(() -> {
            error.set(null);
            publish(value);
        });
    }

    @Override
    public void insertUpdate(DocumentEvent event) {
        typed = null;
        edited(() -> read(event));
    }

    @Override
    public void removeUpdate(DocumentEvent event) {
        insertUpdate(event);
    }

    @Override
    public void changedUpdate(DocumentEvent event) {
        // Only attributes have changed.
    }
}

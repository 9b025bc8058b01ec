package dev.signals.swing;

import dev.signals.Connection;
import dev.signals.Property;
import org.jspecify.annotations.Nullable;

/** The binding of a text component whose text is parsed. */
public sealed interface TextBinding extends Connection permits ParsedText {
    /**
     * Why the present text does not parse, or null if it does or the binding has ended. This is the message of the parser's
     * exception. Any thread may read it, and it changes together with the bound property.
     */
    Property<@Nullable String> error();
}

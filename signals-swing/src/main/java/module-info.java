import org.jspecify.annotations.NullMarked;

/** Binds Swing's fields, lists and tables to properties. */
@NullMarked
module dev.signals.swing {
    requires transitive dev.signals.collections;
    requires transitive dev.signals.interop;
    requires transitive java.desktop;
    requires static transitive org.jspecify;

    exports dev.signals.swing;
}

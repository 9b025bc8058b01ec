/** Signals with the JDK's own types: executors, futures, publishers, listeners and Swing. */
module dev.signals.interop {
    requires transitive dev.signals;
    requires static transitive org.jspecify;
    // Only the Swing and JavaBeans bridges need it, so an image without it can use the rest.
    requires static transitive java.desktop;

    exports dev.signals.interop;
}

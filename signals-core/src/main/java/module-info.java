import org.jspecify.annotations.NullMarked;

/** Qt's signals and slots for the JVM: objects, signals, connections and the loops that run their calls. */
@NullMarked
@SuppressWarnings("module") // The adapters are built after this module.
module dev.signals {
    requires static transitive org.jspecify;
    requires static java.management;
    requires static jdk.jfr;
    requires static kotlin.stdlib;

    exports dev.signals;
    exports dev.signals.loop;
    exports dev.signals.meta;
    exports dev.signals.testing;
    exports dev.signals.spi to
            dev.signals.collections,
            dev.signals.coroutines,
            dev.signals.interop;
}

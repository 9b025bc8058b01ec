import org.jspecify.annotations.NullMarked;

/** Lists and maps that any thread can edit while others follow them, row by row. */
@NullMarked
module dev.signals.collections {
    requires transitive dev.signals;
    requires static transitive org.jspecify;
    requires org.pcollections;
    // Only `stateListOf` and `stateMapOf` need it, and their callers bring it.
    requires static kotlin.stdlib;

    exports dev.signals.collections;
}

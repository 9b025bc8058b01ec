/** Signals as Flows, suspending slots, and dispatchers as loops. */
module dev.signals.coroutines {
    requires transitive dev.signals;
    requires transitive kotlin.stdlib;
    requires transitive kotlinx.coroutines.core;

    exports dev.signals.coroutines;
}

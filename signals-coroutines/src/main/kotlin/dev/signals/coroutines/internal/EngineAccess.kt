package dev.signals.coroutines.internal

import dev.signals.ConnectOptions
import dev.signals.ConnectionType
import dev.signals.spi.Engine
import dev.signals.spi.Inbox

/** The engine. Getting it checks that signals-core has this library's version. */
internal val engine: Engine =
    try {
        Engine.forAdapter("signals-coroutines", Engine.VERSION)
    } catch (tooOld: NoSuchMethodError) {
        throw LinkageError(
            "signals-coroutines ${Engine.VERSION} cannot run on signals-core 0.1.0. Use one version of all the " +
                "Signals libraries, for example by importing dev.signals:signals-bom",
            tooOld,
        )
    }

internal val QUEUED: ConnectOptions = ConnectOptions.of(ConnectionType.QUEUED)

/** Closes in a cancellation handler, which must not throw what a lazy source's `stop` does. */
internal fun Inbox<*>.closeOrReport() {
    try {
        close()
    } catch (failure: Throwable) {
        reportUnhandled(null, failure, connection())
    }
}

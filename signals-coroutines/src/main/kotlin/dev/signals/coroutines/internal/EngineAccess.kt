package dev.signals.coroutines.internal

import dev.signals.ConnectOptions
import dev.signals.ConnectionType
import dev.signals.spi.Engine
import dev.signals.spi.Inbox
import dev.signals.spi.Pending
import kotlin.coroutines.resume
import kotlinx.coroutines.suspendCancellableCoroutine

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

/** Drives an operation to its end. */
internal suspend fun <R> Pending<R>.drive(): R {
    if (!advance()) suspendUntilDone()
    return result()
}

/** The slow half of an emit, apart so that the quick half allocates no continuation. */
internal suspend fun Pending<*>.finishWithoutResult() {
    suspendUntilDone()
    result()
}

private suspend fun Pending<*>.suspendUntilDone() {
    do {
        suspendCancellableCoroutine { waiter ->
            if (!whenReady({ waiter.resume(Unit) }, waiter.context.awaitingTurn())) waiter.resume(Unit)
            waiter.invokeOnCancellation { cancel() }
        }
    } while (!advance())
}

/** Closes in a cancellation handler, which must not throw what a lazy source's `stop` does. */
internal fun Inbox<*>.closeOrReport() {
    try {
        close()
    } catch (failure: Throwable) {
        reportUnhandled(null, failure, connection())
    }
}

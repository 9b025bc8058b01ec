package dev.signals.coroutines.internal

import dev.signals.ConnectOptions
import dev.signals.ConnectionType
import dev.signals.spi.Engine
import dev.signals.spi.Inbox
import dev.signals.spi.Pending
import kotlin.coroutines.resume
import kotlinx.coroutines.suspendCancellableCoroutine

internal val engine: Engine = Engine.get()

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

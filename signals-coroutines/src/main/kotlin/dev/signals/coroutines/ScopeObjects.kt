package dev.signals.coroutines

import dev.signals.SignalObject
import dev.signals.coroutines.internal.CarriedContext
import dev.signals.coroutines.internal.ScopeObject
import dev.signals.coroutines.internal.engine
import dev.signals.coroutines.internal.loopFor
import dev.signals.coroutines.internal.reportUnhandled
import dev.signals.coroutines.internal.whenEnding
import dev.signals.loop.DeliveryException
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.EmptyCoroutineContext
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.cancel
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.job
import kotlinx.coroutines.withContext

/**
 * Creates an object that lives as long as this scope, to own [signals][signal] and properties or to receive calls. Its
 * queued slots run on the [loop][asLoop] of the scope's dispatcher, or of `Dispatchers.Default` if the scope has none.
 *
 * The object closes as soon as the scope is cancelled or completes, on the thread that ends it, and does not keep the
 * scope from completing. If another thread ends the scope, `join` may therefore return before the close has finished.
 *
 * If the scope has ended already, the object is closed. It can also be closed earlier, which does not affect the scope.
 * Each call creates a new object. Any thread may call this, and it does not wait.
 *
 * On an `UnconfinedTestDispatcher`, auto calls from the test are direct, and queued ones wait for its scheduler.
 *
 * @throws IllegalArgumentException if the scope's dispatcher cannot be a loop, as `Dispatchers.Unconfined` cannot
 */
public fun CoroutineScope.signalObject(): SignalObject =
    ScopeObject(loopFor(coroutineContext)).also { it.closeWith(coroutineContext) }

/**
 * The dispatcher of this object's [scope]. It runs coroutines on the object's loop, in order with its queued calls, and
 * follows [SignalObject.moveTo]. It goes on working after the object has closed. Any thread may read this.
 *
 * @throws DeliveryException if the object has no loop
 */
public val SignalObject.dispatcher: CoroutineDispatcher
    get() = scope.coroutineContext[ContinuationInterceptor] as CoroutineDispatcher

/**
 * Runs a [block] that may suspend on this object's loop, and returns its result or throws what it threw. While the
 * block is suspended, the loop runs other calls. Cancelling the caller cancels the block. Like a queued call, it has
 * the context that `Diagnostics` carries from its caller.
 *
 * Unlike `withContext(dispatcher)`, it also cancels the block when the object closes, and tells the caller so with an
 * exception that is not a cancellation. It blocks no thread, so it may be called on the object's own loop.
 *
 * @throws DeliveryException if the object has no loop, or if it or its loop closes before the block returns
 */
public suspend fun <R> SignalObject.withLoop(block: suspend CoroutineScope.() -> R): R {
    val objectJob = scope.coroutineContext.job
    val carried =
        engine.captureContext()?.let { CarriedContext(it) { failure -> reportUnhandled(loop(), failure, this) } }
            ?: EmptyCoroutineContext
    var returned: Result<R>? = null
    try {
        return coroutineScope {
            val watch = objectJob.whenEnding { cancel("Its object was closed", closedDuringBlock()) }
            try {
                withContext(dispatcher + carried) { block().also { returned = Result.success(it) } }
            } finally {
                watch.stopWatching()
            }
        }
    } catch (cancelled: CancellationException) {
        currentCoroutineContext().ensureActive()
        val closed = generateSequence(cancelled.cause) { it.cause }.find { it is DeliveryException } ?: throw cancelled
        // A close that comes after the block has returned must not cost the caller the result.
        return (returned ?: throw closed).getOrThrow()
    }
}

private fun SignalObject.closedDuringBlock() =
    DeliveryException("$this was closed before the block of withLoop returned")

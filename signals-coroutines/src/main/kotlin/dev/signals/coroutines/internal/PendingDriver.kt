package dev.signals.coroutines.internal

import dev.signals.spi.Pending
import dev.signals.spi.Turn
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.resume
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.suspendCancellableCoroutine

/** Drives an operation to its end. */
internal suspend fun <R> Pending<R>.drive(): R {
    if (!advanceIn(currentCoroutineContext())) finishWithoutResult()
    return result()
}

/** Runs until the end (true) or a wait (false), and spins only where the dispatcher of [context] allows it. */
internal fun Pending<*>.advanceIn(context: CoroutineContext): Boolean =
    advance(
        isWaiting && DispatcherTraits.of(context[ContinuationInterceptor]).run { wakeUps.areAllServed && maySpinHere() }
    )

/** The slow half of an emit, apart so that the quick half allocates no continuation. */
internal suspend fun Pending<*>.finishWithoutResult() {
    val context = currentCoroutineContext()
    do {
        var suspends = false
        suspendCancellableCoroutine { waiter ->
            // The deadlock check comes first, so that a caller whose own emit has just cancelled it hears why.
            suspends = whenReady({ waiter.resume(Unit) }, context.awaitingTurns())
            if (!suspends) waiter.resume(Unit)
            waiter.invokeOnCancellation { cancel() }
        }
        if (suspends) DispatcherTraits.of(context[ContinuationInterceptor]).noteResumed()
    } while (!advanceIn(context))
    result()
}

/** The slot's call and the collectors that cannot go on while the coroutine with this context waits. */
private fun CoroutineContext.awaitingTurns(): List<Turn<*>> {
    val collectors = WaitableCollectors.awaiting(this)
    return awaitingTurn()?.let { collectors + it } ?: collectors
}

package dev.signals.coroutines.internal

import dev.signals.loop.ErrorHandler
import dev.signals.loop.Loop
import dev.signals.spi.LoopHosts
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.launch

/** Gives a failure to the `CoroutineExceptionHandler` of [context], or else to [reportUnhandled]. */
internal fun reportFailure(context: CoroutineContext, loop: Loop?, failure: Throwable, source: Any) {
    var unhandled = failure
    try {
        context[CoroutineExceptionHandler]?.let {
            return it.handleException(context, failure)
        }
    } catch (second: Throwable) {
        if (second !== failure) unhandled = second.apply { addSuppressed(failure) }
    }
    reportUnhandled(loop, unhandled, source)
}

/** Gives a failure to the error handler of [loop], or else sends it where that of a plain `launch` goes. */
internal fun reportUnhandled(loop: Loop?, failure: Throwable, source: Any) {
    if (loop == null || !LoopHosts.reportToHandler(loop, failure, source)) {
        failure.addSuppressed(FailureOrigin(source))
        failCoroutine(failure, source)
    }
}

/** Makes this loop treat a failure as a plain `launch` does, while it has no error handler. */
internal fun Loop.reportingToKotlinx(): Loop = also { LoopHosts.setLastResort(it, ErrorHandler(::failCoroutine)) }

/**
 * Throws from a coroutine that has no parent, which is the one public way to kotlinx's global handlers. One of those
 * fails `runTest`; otherwise the thread's uncaught-exception handler is called. They ignore cancellations, so one that
 * is a failure, such as a timeout in a slot, is wrapped.
 */
private fun failCoroutine(failure: Throwable, source: Any) {
    val thrown = if (failure is CancellationException) StrayCancellationException(source, failure) else failure
    CoroutineScope(Dispatchers.Unconfined).launch(start = CoroutineStart.UNDISPATCHED) { throw thrown }
}

/** A `CancellationException` from code that nobody had cancelled, in a form that does not end a coroutine quietly. */
internal class StrayCancellationException(source: Any, cause: CancellationException) :
    RuntimeException("A call in $source failed with $cause", cause)

/** Tells a handler that takes no source where a failure came from. */
private class FailureOrigin(source: Any) : Exception("in $source", null, false, false)

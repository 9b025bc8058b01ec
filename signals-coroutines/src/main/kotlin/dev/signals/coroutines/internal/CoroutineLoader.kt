package dev.signals.coroutines.internal

import dev.signals.spi.Loader
import kotlin.time.Duration
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.delay
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch

/** Runs an asynchronous property's loads as coroutines of [scope]. */
internal class CoroutineLoader<K, T>(
    private val scope: CoroutineScope,
    private val debounce: Duration,
    private val linger: Duration,
    private val stream: Boolean,
    private val body: suspend (K, Loader.Results<T>) -> Unit,
) : Loader<K, T> {
    private val outside = outsideEffects(::report)

    init {
        require(!debounce.isNegative()) { "debounce must not be negative, but is $debounce" }
        require(!linger.isNegative()) { "linger must not be negative, but is $linger" }
    }

    override fun load(key: K, keyChanged: Boolean, results: Loader.Results<T>): Runnable {
        val job =
            scope.launch(engine.captureContext()?.let { outsideEffects(::report, it) } ?: outside) {
                try {
                    if (keyChanged) delay(debounce)
                    body(key, results)
                } catch (failure: Throwable) {
                    results.failed(failure)
                }
            }
        // A closed dispatcher cancels a coroutine before it starts, which must not leave the property loading.
        job.invokeOnCompletion { cause -> if (cause != null) results.failed(cause) }
        return Runnable { job.cancelIfActive() }
    }

    override fun isStream(): Boolean = stream

    /** The timer is no child of the scope, which it would keep from completing. */
    override fun linger(stop: Runnable): Runnable {
        if (linger == Duration.ZERO) {
            stop.run()
            return Runnable {}
        }
        val timer = CoroutineScope(scope.coroutineContext.minusKey(Job)).launch { delay(linger) }
        timer.invokeOnCompletion { stop.run() }
        return Runnable { timer.cancelIfActive() }
    }

    override fun hasEnded(): Boolean = !scope.isActive

    override fun whenEnded(action: Runnable): Runnable {
        val watch = scope.coroutineContext[Job]?.whenEnding(action::run)
        return Runnable { watch?.stopWatching() }
    }

    override fun report(failure: Throwable) = reportFailure(scope.coroutineContext, null, failure, LISTENER)

    private fun Job.cancelIfActive() {
        if (isActive) cancel(NoLongerWanted())
    }

    /** It has no stack trace, which would cost more than the rest of a change of key. */
    private class NoLongerWanted : CancellationException("The property no longer needs this load") {
        override fun fillInStackTrace(): Throwable = this
    }

    private companion object {
        val LISTENER = ConsumerName("a listener of an asynchronous property")
    }
}

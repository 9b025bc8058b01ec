package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.Connectable
import dev.signals.Emitter
import dev.signals.Source
import dev.signals.coroutines.internal.InboxReader
import dev.signals.coroutines.internal.QUEUED
import dev.signals.coroutines.internal.SignalFlow
import dev.signals.coroutines.internal.StrayCancellationException
import dev.signals.coroutines.internal.engine
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch

/**
 * This signal's values as a cold flow, in emit order, nulls included. Values of two and three arguments destructure.
 *
 * Each collection has a connection of its own, made before the collector first suspends and cut when collection ends. A
 * lazy source is started and stopped on the collector's thread. The flow completes when the sender closes or cuts the
 * connection; after a close, what was emitted before still arrives. For values that come before collection starts, use
 * [subscribe].
 *
 * @param options by default nothing is lost and no emitter waits. With `bounded(n, WAIT)` an emitter waits for room,
 *   and with `BLOCKING_QUEUED` until the collector takes its value. Collection fails for `DIRECT` and `weak`.
 */
public fun <T> Source<T, *>.asFlow(options: ConnectOptions = QUEUED): Flow<T> = SignalFlow(this, options)

/**
 * Collects this flow in [scope] and emits each value on [signal] with [emitSuspending], so blocking-queued slots and
 * full queues slow the flow down. It does not wait. The job ends with the flow, and is cancelled when the signal's
 * owner closes. As with `launchIn`, what the flow or an emit throws fails the job. That includes a timeout inside a
 * slot, which is then the cause of the failure.
 */
public fun <T> Flow<T>.emitIn(scope: CoroutineScope, signal: Emitter<in T>): Job {
    require(signal is Connectable<*>) {
        "signal is a ${signal.javaClass.name}, not one of the library's mutable signals"
    }
    val owner = engine.ownerOf(signal)
    val job = scope.launch { if (owner?.isClosed != true) emitAllOn(signal) }
    if (owner != null) {
        val watch = owner.destroyed().connect { job.cancel(null) }
        job.invokeOnCompletion { watch.disconnect() }
        if (owner.isClosed) job.cancel(null)
    }
    return job
}

/** Emits stop suspending once a drain drops their values, and the calls that it waits for may need this dispatcher. */
private suspend fun <T> Flow<T>.emitAllOn(signal: Emitter<in T>) {
    val pace = InboxReader(currentCoroutineContext())
    collect {
        signal.emitOrFail(it)
        if (pace.isTimeToYield()) pace.giveWay()
    }
}

/** A slot's `CancellationException` would end the job as if somebody had cancelled it, and nobody would hear why. */
private suspend fun <T> Emitter<T>.emitOrFail(value: T) =
    try {
        emitSuspending(value)
    } catch (cancellation: CancellationException) {
        throw if (currentCoroutineContext().isActive) StrayCancellationException(this, cancellation) else cancellation
    }

package dev.signals.coroutines.internal

import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.intrinsics.COROUTINE_SUSPENDED
import kotlin.coroutines.resume
import kotlinx.coroutines.CancellableContinuation
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.suspendCancellableCoroutine

/**
 * Resumes a listener from inside an emit: as a task of its dispatcher, or in place if that is unconfined.
 *
 * A plain `resume` would run the listener inside the emit on `Main.immediate` or a server's event loop. On an
 * unconfined dispatcher it would queue it behind an unconfined emitter, which may be about to block for this very call.
 *
 * @param onQueued is called if the listener must wait for the calling thread; see [InPlace]
 */
@OptIn(ExperimentalCoroutinesApi::class)
@Suppress("SwallowedException") // It is how an unconfined dispatcher answers.
internal fun CancellableContinuation<Unit>.resumeAsListener(onQueued: Runnable? = null) {
    val dispatcher = context[ContinuationInterceptor] as? CoroutineDispatcher
    if (dispatcher == null || dispatcher.isDispatchNeeded(context)) return resume(Unit)
    if (dispatcher !== Dispatchers.Unconfined) {
        try {
            return dispatcher.dispatch(context) { resume(Unit) }
        } catch (unconfined: UnsupportedOperationException) {
            // It has just said that this thread will do.
        }
    }
    InPlace.run({ onQueued?.run() }) { dispatcher.resumeUndispatched(Unit) }
}

/**
 * Calls [onCancelled] as soon as a job is cancelled, on the cancelling thread. `invokeOnCompletion` would wait until
 * the job's code has ended. This object poses as a coroutine of the job that is suspended for good, so that one
 * registration serves however many times the real coroutine suspends.
 */
internal abstract class CancellationWatch : Continuation<Any?> {
    private var job: Job? = null
    private var registration: CancellableContinuation<Any?>? = null

    final override val context: CoroutineContext
        get() = checkNotNull(job)

    /** Must not throw. */
    protected abstract fun onCancelled()

    @Suppress("SwallowedException") // The job's own code finds that it is cancelled.
    fun startWatching(watched: Job?) {
        job = watched ?: return
        try {
            check(SUSPEND_FOR_GOOD(this, this) === COROUTINE_SUSPENDED)
        } catch (cancelled: CancellationException) {
            onCancelled()
        }
    }

    fun stopWatching() {
        registration?.let { if (it.isActive) it.resume(Unit) }
        registration = null
    }

    final override fun resumeWith(result: Result<Any?>) {
        if (result.isFailure) onCancelled()
    }

    private suspend fun suspendForGood(): Any? = suspendCancellableCoroutine<Any?> { registration = it }

    private companion object {
        /** Called with the continuation as an argument, it is resumed with the cancellation and need not throw it. */
        @Suppress("UNCHECKED_CAST")
        val SUSPEND_FOR_GOOD = CancellationWatch::suspendForGood as (CancellationWatch, Continuation<Any?>) -> Any?
    }
}

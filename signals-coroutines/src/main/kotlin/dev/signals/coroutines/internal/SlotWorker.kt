package dev.signals.coroutines.internal

import dev.signals.Connection
import dev.signals.coroutines.SlotMode
import dev.signals.spi.Inbox
import dev.signals.spi.Turn
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.cancel
import kotlinx.coroutines.isActive
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.sync.Semaphore

/**
 * Runs the calls of one suspending slot, in one coroutine of its scope. Every turn that it takes from the inbox is
 * finished, however the call ends.
 */
internal class SlotWorker<T>(
    private val scope: CoroutineScope,
    private val mode: SlotMode,
    private val slot: suspend (T) -> Unit,
    subscribe: (Inbox.Reader) -> Inbox<T>,
) {
    private val interceptor = scope.coroutineContext[ContinuationInterceptor] ?: Dispatchers.Default

    /** Completes at a disconnect, which may come before the worker exists. Null unless that cancels running calls. */
    private val disconnected = if (mode.cancelsOnDisconnect) Job() else null

    private val reader =
        object : InboxReader(interceptor) {
            override fun width() = mode.limit

            override fun receiver() = scope.coroutineContext[ScopeOwner]?.owner

            override fun cancelled() {
                disconnected?.complete()
            }
        }

    private val inbox = subscribe(reader).also(reader::attach)

    fun start(): Connection {
        val context = SlotContext(inbox.connection())
        // A job with no body ends within the scope's cancel, so the connection is gone when that returns. The worker
        // may end on another thread, which could still be disconnecting after the scope had completed.
        val lifetime = Job(scope.coroutineContext[Job])
        lifetime.invokeOnCompletion { inbox.closeOrReport() }
        try {
            // A plain launch in place would queue behind an unconfined caller, which may go on to block for a call.
            val start = if (runsInPlace(scope.coroutineContext)) CoroutineStart.UNDISPATCHED else CoroutineStart.DEFAULT
            val worker = scope.launch(interceptor + context, start) { work(context) }
            reader.startWatching(worker)
            worker.invokeOnCompletion { lifetime.complete() }
            disconnected?.invokeOnCompletion { worker.cancel(CancellationException("The slot was disconnected")) }
        } catch (failure: Throwable) {
            lifetime.complete()
            throw failure
        }
        return inbox.connection()
    }

    /** Whether a coroutine that is launched from the calling thread starts without a dispatch. */
    private fun runsInPlace(context: CoroutineContext) =
        interceptor is CoroutineDispatcher && !interceptor.isDispatchNeeded(context)

    private suspend fun CoroutineScope.work(context: SlotContext) {
        when {
            mode.isLatest -> runLatest()
            mode.limit == 1 -> runInOrder(context)
            runsInPlace(coroutineContext) -> runTogetherInPlace(Semaphore(mode.limit))
            else -> runTogether(Semaphore(mode.limit))
        }
    }

    private suspend fun CoroutineScope.runInOrder(context: SlotContext) {
        val job = coroutineContext.job
        while (true) call(nextTurn(job) ?: return, context, job)
    }

    private suspend fun CoroutineScope.runLatest() {
        while (true) {
            val turn = nextTurn(coroutineContext.job) ?: return
            val watch = LaterCallWatch(inbox)
            val call = startCall(turn, beforeCall = watch::start)
            call.join()
            watch.stop()
            // Where no dispatch is needed, the emit that cancelled the call has resumed this coroutine too.
            if (call.isCancelled && runsInPlace(coroutineContext)) reader.giveWay()
        }
    }

    private suspend fun CoroutineScope.runTogetherInPlace(permits: Semaphore) {
        while (true) {
            permits.acquire()
            startCall(nextTurn(coroutineContext.job) ?: return).invokeOnCompletion { permits.release() }
        }
    }

    /** Each call's coroutine takes its own turn, so a call can be withdrawn until it really starts. */
    private fun CoroutineScope.runTogether(permits: Semaphore) {
        val worker = this
        val context = SlotContext(inbox.connection())
        var hasSuccessor = false
        val job =
            launch(context) {
                permits.acquire()
                val turn = nextTurn(coroutineContext.job) ?: return@launch
                worker.runTogether(permits)
                hasSuccessor = true
                try {
                    call(turn, context, coroutineContext.job)
                } finally {
                    permits.release()
                }
            }
        // A closed dispatcher cancels only the coroutine that it refuses. If that one was to read next, the slot ends.
        job.invokeOnCompletion { cause -> if (!hasSuccessor && cause is CancellationException) worker.cancel(cause) }
    }

    @Suppress("NOTHING_TO_INLINE") // Inlined, it needs no continuation of its own.
    private suspend inline fun nextTurn(job: Job): Turn<T>? = reader.next(job, null) { inbox.pollTurn() }

    /** Runs a call in the present coroutine, unless it carries a context, which only a new coroutine can be given. */
    @Suppress("NOTHING_TO_INLINE")
    private suspend inline fun CoroutineScope.call(turn: Turn<T>, context: SlotContext, job: Job) {
        if (turn.context() == null) callHere(turn, context, job) else callApart(turn)
    }

    /** Unlike `withContext`, this does not wait for the coroutines that the slot leaves in its own job. */
    private suspend fun CoroutineScope.callApart(turn: Turn<T>) {
        val finished = Job()
        startCall(turn, afterCall = { finished.complete() })
        finished.join()
    }

    /** Starts a call in a coroutine of its own, with the context that it carries. */
    private fun CoroutineScope.startCall(
        turn: Turn<T>,
        beforeCall: (Job) -> Unit = {},
        afterCall: () -> Unit = {},
    ): Job {
        val context = SlotContext(inbox.connection())
        val carried = turn.context()?.let { CarriedContext(it, ::reportCarrierFailure) } ?: EmptyCoroutineContext
        return launch(context + carried, CoroutineStart.UNDISPATCHED) {
            beforeCall(coroutineContext.job)
            callHere(turn, context, coroutineContext.job)
            afterCall()
        }
    }

    @Suppress("NOTHING_TO_INLINE")
    private suspend inline fun CoroutineScope.callHere(turn: Turn<T>, context: SlotContext, job: Job) {
        context.workFor(turn, job)
        var failure: Throwable? = null
        try {
            slot(turn.value())
        } catch (thrown: Throwable) {
            // Being cancelled is no failure, but a timeout or another job's cancellation inside the slot is.
            if (thrown !is CancellationException || job.isActive) failure = thrown
        }
        if (!turn.finish(failure) && failure != null) {
            reportFailure(coroutineContext, reader.host(), failure, inbox.connection())
        }
    }

    private fun reportCarrierFailure(failure: Throwable) =
        reportFailure(scope.coroutineContext, reader.host(), failure, inbox.connection())
}

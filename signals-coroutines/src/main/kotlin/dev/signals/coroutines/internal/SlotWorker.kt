package dev.signals.coroutines.internal

import dev.signals.Connection
import dev.signals.coroutines.SlotMode
import dev.signals.spi.Inbox
import dev.signals.spi.Turn
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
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

    private val reader =
        object : InboxReader(interceptor) {
            override fun width() = mode.limit
        }

    private val inbox = subscribe(reader).also(reader::attach)

    fun start(): Connection {
        val context = SlotContext(inbox.connection())
        try {
            // A plain launch in place would queue behind an unconfined caller, which may go on to block for a call.
            val start = if (runsInPlace(scope.coroutineContext)) CoroutineStart.UNDISPATCHED else CoroutineStart.DEFAULT
            val worker = scope.launch(interceptor + context, start) { work(context) }
            reader.startWatching(worker)
            worker.invokeOnCompletion { inbox.closeOrReport() }
        } catch (failure: Throwable) {
            inbox.closeOrReport()
            throw failure
        }
        return inbox.connection()
    }

    /** Whether a coroutine that is launched from the calling thread starts without a dispatch. */
    private fun runsInPlace(context: CoroutineContext) =
        interceptor is CoroutineDispatcher && !interceptor.isDispatchNeeded(context)

    private suspend fun CoroutineScope.work(context: SlotContext) {
        when {
            mode === SlotMode.Sequential -> runInOrder(context)
            mode === SlotMode.Latest -> runLatest()
            runsInPlace(coroutineContext) -> runTogetherInPlace(Semaphore(mode.limit))
            else -> runTogether(Semaphore(mode.limit))
        }
    }

    private suspend fun CoroutineScope.runInOrder(context: SlotContext) {
        val job = coroutineContext.job
        while (true) call(nextTurn(job) ?: return, context, job)
    }

    private suspend fun CoroutineScope.runLatest() {
        var running: Job? = null
        while (true) {
            val turn = nextTurn(coroutineContext.job) ?: return
            try {
                running?.cancel(CancellationException("A later call has come"))
                running?.join()
            } catch (ended: CancellationException) {
                turn.finish(null)
                throw ended
            }
            running = startCall(turn)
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
        launch(context) {
            permits.acquire()
            val turn = nextTurn(coroutineContext.job) ?: return@launch
            worker.runTogether(permits)
            call(turn, context, coroutineContext.job)
            permits.release()
        }
    }

    private fun CoroutineScope.startCall(turn: Turn<T>): Job {
        val context = SlotContext(inbox.connection())
        return launch(context, CoroutineStart.UNDISPATCHED) { call(turn, context, coroutineContext.job) }
    }

    @Suppress("NOTHING_TO_INLINE") // Inlined, it needs no continuation of its own.
    private suspend inline fun nextTurn(job: Job): Turn<T>? = reader.next(job, null) { inbox.pollTurn() }

    @Suppress("NOTHING_TO_INLINE")
    private suspend inline fun CoroutineScope.call(turn: Turn<T>, context: SlotContext, job: Job) {
        context.owner = job
        context.workFor(turn)
        var failure: Throwable? = null
        try {
            if (job.isActive) slot(turn.value())
        } catch (thrown: Throwable) {
            // Being cancelled is no failure, but a timeout or another job's cancellation inside the slot is.
            if (thrown !is CancellationException || isActive) failure = thrown
        }
        context.workFor(null)
        if (!turn.finish(failure) && failure != null)
            reportFailure(coroutineContext, reader.host(), failure, inbox.connection())
    }
}

package dev.signals.coroutines.internal

import dev.signals.ConnectOptions
import dev.signals.Source
import dev.signals.loop.DeliveryException
import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import dev.signals.spi.Inbox
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.coroutines.Continuation
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.startCoroutine
import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.FlowCollector
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.withLock
import kotlinx.coroutines.yield

/** After this many values, a collector lets the other work of its dispatcher run. */
private const val VALUES_PER_TURN = 64

/**
 * The flow of `bufferIn`: one inbox that any number of collectors share.
 *
 * A value is never handed to a suspended collector, which could be cancelled before it resumes. An emit only wakes the
 * collectors. Each then polls in its own coroutine and passes the value on with no suspension or cancellation check in
 * between. For the same reason this class does not use the `flow` builder, whose `emit` checks for cancellation.
 */
internal class EventBuffer<T>(
    private val signal: Source<T, *>,
    options: ConnectOptions,
    private val scopeContext: CoroutineContext,
    private val onUndelivered: ((T) -> Unit)?,
) : Flow<T> {
    private val scopeReader = InboxReader(scopeContext)
    private val collectors = CopyOnWriteArrayList<InboxReader>()
    private val inbox = engine.subscribe(signal, options, ConsumerName("a buffer"), Collectors())

    /** An inbox allows one reader at a time. This is held for one poll, and never while a collector runs or waits. */
    private val polling = Mutex()

    /** Completes when there is a reason to poll again. Guarded by [polling]. */
    private var ready = Job()

    /** Declared last, because it ends the buffer at once if the scope has ended already. */
    private val scopeWatch = scopeContext[Job]?.whenEnding(::end)

    override suspend fun collect(collector: FlowCollector<T>) {
        val reader = InboxReader(currentCoroutineContext())
        collectors += reader
        try {
            while (true) {
                repeat(VALUES_PER_TURN) {
                    val value = take()
                    if (value === Inbox.EMPTY) return
                    @Suppress("UNCHECKED_CAST") collector.emit(value as T)
                }
                yield()
            }
        } finally {
            collectors -= reader
        }
    }

    /** Waits for the next value, or returns [Inbox.EMPTY] if there will be none. */
    private suspend fun take(): Any? {
        val context = currentCoroutineContext()
        while (true) {
            val wakeUp = polling.withLock {
                context.ensureActive()
                if (scopeContext[Job]?.isCancelled == true) return Inbox.EMPTY
                val value = inbox.poll()
                if (value !== Inbox.EMPTY) return value
                if (inbox.isEnded) {
                    scopeWatch?.stopWatching() // Nothing is left to report, so the scope need not keep this buffer.
                    return Inbox.EMPTY
                }
                nextWakeUp()
            }
            suspendCancellableCoroutine { collector ->
                val registration = wakeUp.invokeOnCompletion { collector.resumeAsListener() }
                collector.invokeOnCancellation { registration.dispose() }
            }
        }
    }

    private fun nextWakeUp(): Job {
        if (ready.isCompleted) ready = Job()
        val wakeUp = ready
        if (!inbox.whenReady { wakeUp.complete() }) wakeUp.complete()
        return wakeUp
    }

    /** The scope can start no coroutine any more, so the draining runs in a bare one, without a job or a dispatcher. */
    private fun end() {
        runCatching { inbox.end() }.onFailure(::report)
        suspend { handOver(polling.withLock { drain() }) }
            .startCoroutine(Continuation(EmptyCoroutineContext) { it.onFailure(::report) })
    }

    private fun drain(): List<T> = inbox.use {
        buildList {
            while (true) {
                val value = inbox.poll()
                if (value === Inbox.EMPTY) break
                @Suppress("UNCHECKED_CAST") add(value as T)
            }
        }
    }

    private fun handOver(left: List<T>) {
        val action = onUndelivered
        if (action != null) {
            for (value in left) runCatching { action(value) }.onFailure(::report)
        } else if (left.isNotEmpty()) {
            val values = if (left.size == 1) "1 value" else "${left.size} values"
            report(
                DeliveryException(
                    "The scope of a buffer of $signal ended with $values that nobody had collected. Collect until " +
                        "the scope ends, or give bufferIn an onUndelivered function"
                )
            )
        }
    }

    private fun report(failure: Throwable) =
        reportFailure(scopeContext, scopeReader.host(), failure, inbox.connection())

    private inner class Collectors : Inbox.Reader {
        override fun clock(): LoopClock = scopeReader.clock()

        /** The buffer depends on a loop only while all its collectors run there. */
        override fun host(): Loop? = collectors.map { it.host() }.distinct().singleOrNull()
    }
}

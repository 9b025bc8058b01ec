package dev.signals.coroutines.internal

import dev.signals.ConnectOptions
import dev.signals.Connection
import dev.signals.Source
import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import dev.signals.spi.Inbox
import java.util.concurrent.atomic.AtomicBoolean
import java.util.concurrent.atomic.AtomicInteger
import java.util.concurrent.atomic.AtomicReference
import java.util.function.Consumer
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.FlowCollector
import kotlinx.coroutines.suspendCancellableCoroutine

/**
 * The flow of `bufferIn`: one inbox that any number of collectors share.
 *
 * A value is never handed to a suspended collector, which could be cancelled before it resumes. An emit only wakes some
 * collectors. Each then polls in its own coroutine and passes the value on with no suspension or cancellation check in
 * between. For the same reason this class does not use the `flow` builder, whose `emit` checks for cancellation.
 *
 * No wake-up is lost: a collector calls [wakeIfReady] after each poll, when it goes to sleep, and when it leaves.
 */
internal class EventBuffer<T>(
    private val signal: Source<T, *>,
    options: ConnectOptions,
    private val scopeContext: CoroutineContext,
    private val onUndelivered: ((T) -> Unit)?,
) : Flow<T> {
    private val scopeReader = InboxReader(scopeContext)
    private val collectors = BufferCollectors()

    /** An inbox allows one poll at a time. Nobody waits for this, since a poll can resume an emitter's code. */
    private val isPolling = AtomicBoolean()

    private val scopeWatch = AtomicReference<CancellationWatch?>()
    private val onReady = Runnable(::wakeIfReady)

    /** The values that were dropped at the end, as opposed to overflow, if there is no [onUndelivered]. */
    private val leftCount = AtomicInteger()

    private val inbox = engine.subscribe(signal, options, ConsumerName("a buffer"), Reader())

    /** Null during the connect, in which a lazy source may already overflow the buffer. */
    private val connection: Connection? = inbox.connection()

    init {
        scopeWatch.set(scopeContext[Job]?.whenEnding(::end))
        wakeIfReady()
    }

    override suspend fun collect(collector: FlowCollector<T>) {
        val context = currentCoroutineContext()
        val reader = InboxReader(context)
        collectors.readers += reader
        try {
            while (true) {
                if (reader.isTimeToYield()) reader.giveWay()
                var value = poll(context)
                while (value === Inbox.EMPTY) {
                    if (hasScopeEnded() || inbox.isEnded) return
                    sleep(reader)
                    value = poll(context)
                }
                @Suppress("UNCHECKED_CAST") collector.emit(value as T)
            }
        } finally {
            collectors.readers -= reader
            wakeIfReady()
        }
    }

    private fun hasScopeEnded() = scopeContext[Job]?.isCancelled == true

    private fun poll(context: CoroutineContext): Any? {
        context.ensureActive()
        if (hasScopeEnded() || !isPolling.compareAndSet(false, true)) return Inbox.EMPTY
        try {
            return inbox.poll()
        } finally {
            isPolling.set(false)
            wakeIfReady()
        }
    }

    private suspend fun sleep(reader: InboxReader) {
        suspendCancellableCoroutine { continuation ->
            val sleeper = BufferCollectors.Sleeper(reader, continuation)
            collectors.add(sleeper)
            continuation.invokeOnCancellation { collectors.remove(sleeper) }
            wakeIfReady()
        }
        reader.afterSleep()
    }

    /** Wakes collectors if there is reason to poll, and else has the inbox call this again once there is. */
    private fun wakeIfReady() {
        if (isPolling.get() || synchronized(collectors) { inbox.whenReady(onReady) }) return
        val isEnded = inbox.isEnded
        if (isEnded) scopeWatch.getAndSet(null)?.stopWatching() // Nothing is left, so the scope need not keep this.
        for (sleeper in if (isEnded) collectors.takeAll() else collectors.takeSome()) {
            try {
                sleeper.reader.wake(sleeper.continuation)
            } catch (refusal: Exception) {
                report(refusal) // The caller may hold a value, which must not be lost with another collector.
                wakeIfReady()
            }
        }
    }

    private fun end() {
        runCatching(inbox::close).onFailure(::report)
        val left = leftCount.get()
        if (left > 0) {
            val values = if (left == 1) "1 value" else "$left values"
            System.err.println(
                "Signals: the scope of a buffer of $signal ended with $values that nobody had collected. To act on " +
                    "such values, give bufferIn an onUndelivered function"
            )
        }
        wakeIfReady()
    }

    private fun report(failure: Throwable): Unit =
        reportFailure(scopeContext, scopeReader.host(), failure, connection ?: signal)

    private inner class Reader : Inbox.Reader {
        override fun clock(): LoopClock = scopeReader.clock()

        override fun host(): Loop? = collectors.host()

        override fun thread(): Thread? = collectors.thread()

        override fun onDropped() =
            Consumer<Any?> { value ->
                @Suppress("UNCHECKED_CAST")
                when {
                    onUndelivered != null -> runCatching { onUndelivered.invoke(value as T) }.onFailure(::report)
                    connection?.isConnected == false -> leftCount.incrementAndGet()
                }
            }
    }
}

package dev.signals.coroutines.internal

import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import dev.signals.spi.Inbox
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.resume
import kotlinx.coroutines.CancellableContinuation
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.yield

/** How one coroutine in [context] empties an inbox: when it spins, sleeps, and lets its dispatcher's other work run. */
internal class InboxReader(context: CoroutineContext, private val width: Int = 1) : Inbox.Reader {
    val traits = DispatcherTraits(context)
    private val timeSlice = TimeSlice(counted = traits.isVirtual)

    override fun clock(): LoopClock = traits.clock

    override fun host(): Loop? = traits.host

    override fun width(): Int = width

    /**
     * Takes one item, waiting for it; returns [none] at the end. Inlined, so that a ready item costs no suspending
     * call.
     */
    suspend inline fun <V> next(inbox: Inbox<*>, none: V, poll: () -> V): V {
        if (isTimeToYield()) giveWay()
        while (true) {
            val item = poll()
            if (item !== none || inbox.isEnded) return item
            if (!traits.maySpin || !inbox.spin()) sleep(inbox)
        }
    }

    /** Passes each value to [action], until the connection has ended. */
    suspend inline fun <T> forEach(inbox: Inbox<T>, action: (T) -> Unit) {
        while (true) {
            val value = next<Any?>(inbox, Inbox.EMPTY) { inbox.poll() }
            if (value === Inbox.EMPTY) return
            @Suppress("UNCHECKED_CAST") action(value as T)
        }
    }

    fun isTimeToYield(): Boolean = timeSlice.isUsedUp() && !traits.isUnconfined

    suspend fun giveWay() {
        yield()
        timeSlice.restart()
    }

    suspend fun sleep(inbox: Inbox<*>) {
        val slept = suspendCancellableCoroutine { sleeper ->
            sleeper.invokeOnCancellation { inbox.closeOrReport() }
            if (!inbox.whenReady { wake(sleeper) }) sleeper.resume(false)
        }
        if (slept) timeSlice.restart()
    }

    @OptIn(ExperimentalCoroutinesApi::class)
    private fun wake(sleeper: CancellableContinuation<Boolean>) {
        val dispatcher = traits.dispatcher
        when {
            dispatcher == null -> sleeper.resume(true)
            // A plain resume would queue behind an unconfined emitter, which may be about to block for this call.
            traits.isUnconfined -> with(sleeper) { dispatcher.resumeUndispatched(true) }
            // Main.immediate would run a queued call inside the emit.
            traits.isMain && !dispatcher.isDispatchNeeded(sleeper.context) ->
                dispatcher.dispatch(sleeper.context) { sleeper.resume(true) }
            else -> sleeper.resume(true)
        }
    }
}

/**
 * Says when a busy consumer has had its thread for long enough. It reads the clock ever more seldom within a slice, so
 * quick values pay little and slow ones cannot overrun by much. A [counted] one reads no clock, which keeps tests
 * repeatable.
 */
private class TimeSlice(private val counted: Boolean) {
    private var start = 0L
    private var stride = 0
    private var left = 0

    init {
        restart()
    }

    fun restart() {
        start = System.nanoTime()
        stride = if (counted) LONGEST_STRIDE else 2
        left = stride
    }

    fun isUsedUp(): Boolean = --left <= 0 && look()

    private fun look(): Boolean {
        stride = minOf(stride * 2, LONGEST_STRIDE)
        left = stride
        return counted || System.nanoTime() - start >= NANOS
    }

    private companion object {
        const val LONGEST_STRIDE = 128
        const val NANOS = 2_000_000
    }
}

package dev.signals.coroutines.internal

import dev.signals.Connection
import dev.signals.SenderClosedException
import dev.signals.Slot
import dev.signals.Source
import java.util.concurrent.atomic.AtomicReference
import kotlin.coroutines.resume
import kotlinx.coroutines.CancellableContinuation
import kotlinx.coroutines.suspendCancellableCoroutine

internal val AWAITER = ConsumerName("a coroutine that awaits it")

/**
 * A direct slot that keeps a signal's next value for one coroutine.
 *
 * | State           | Meaning                              | Next                        |
 * |-----------------|--------------------------------------|-----------------------------|
 * | `null`          | Nothing has come, and nobody waits   | Any of the others           |
 * | A [Waiter]      | The coroutine is suspended           | A value, or [Marker.CLOSED] |
 * | A value         | It has come; null is [Marker.NULL]   | None                        |
 * | [Marker.CLOSED] | The connection ended without a value | None                        |
 *
 * @param isSingleShot whether the emit that brings the value also disconnects
 */
internal class FirstValue<T>(private val signal: Source<T, *>, private val isSingleShot: Boolean) :
    AtomicReference<Any?>(), Slot<T>, Runnable, AutoCloseable {
    private enum class Marker {
        NULL,
        CLOSED,
    }

    private class Waiter(val continuation: CancellableContinuation<Unit>)

    /** An emit that comes during the connect finds this null, and leaves the disconnect to [close]. */
    private val connection: Connection? = engine.listen(signal, AWAITER, this, this)

    val hasEnded: Boolean
        get() = get() === Marker.CLOSED

    override fun accept(value: T) = settle(value ?: Marker.NULL)

    /** The connection has ended. */
    override fun run() = settle(Marker.CLOSED)

    private fun settle(outcome: Any) {
        while (true) {
            val state = get()
            if (state != null && state !is Waiter) return
            if (compareAndSet(state, outcome)) {
                if (isSingleShot) disconnectEarly()
                if (state is Waiter) state.continuation.resumeAsListener()
                return
            }
        }
    }

    /** Returns the value, or throws [SenderClosedException]. Inlined, it needs no continuation of its own. */
    @Suppress("NOTHING_TO_INLINE")
    suspend inline fun await(): T {
        if (get() == null) suspendUntilSettled()
        return value()
    }

    suspend fun suspendUntilSettled(): Unit = suspendCancellableCoroutine { continuation ->
        if (!compareAndSet(null, Waiter(continuation))) continuation.resume(Unit)
        continuation.invokeOnCancellation { disconnectEarly() }
    }

    @Suppress("UNCHECKED_CAST")
    fun value(): T {
        if (hasEnded) throw SenderClosedException(signal)
        return get().takeIf { it !== Marker.NULL } as T
    }

    override fun close() {
        connection?.disconnect()
    }

    /** A lazy source's `stop` must run on the coroutine's thread, so there the disconnect is left to [close]. */
    private fun disconnectEarly() {
        try {
            if (!engine.isLazy(signal)) close()
        } catch (failure: Throwable) {
            reportUnhandled(null, failure, connection ?: signal) // It is neither the emitter's nor the canceller's.
        }
    }
}

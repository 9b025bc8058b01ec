package dev.signals.coroutines.internal

import dev.signals.Connection
import dev.signals.spi.Turn
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.ThreadContextElement

private val currentTurn = engine.currentTurn()

/**
 * Tells the engine which call a coroutine is working for, on whatever thread, so that it finds a cycle of waits through
 * that call. One serves all the calls of a sequential slot, which so need no coroutine each.
 */
internal class SlotContext(val connection: Connection) : ThreadContextElement<Any?> {
    @Volatile
    var turn: Turn<*>? = null
        private set

    /** Called by the coroutine that has this element. */
    fun workFor(next: Turn<*>?) {
        turn = next
        currentTurn.set(next)
    }

    override val key: CoroutineContext.Key<*>
        get() = SlotContext

    override fun updateThreadContext(context: CoroutineContext): Any? = currentTurn.get().also { currentTurn.set(turn) }

    override fun restoreThreadContext(context: CoroutineContext, oldState: Any?) = currentTurn.set(oldState)

    companion object Key : CoroutineContext.Key<SlotContext>
}

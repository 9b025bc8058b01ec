package dev.signals.coroutines.internal

import dev.signals.Connection
import dev.signals.spi.Turn
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.ThreadContextElement

private val currentTurn = engine.currentTurn()

/**
 * Tells the engine which call a coroutine is working for, on whatever thread, so that it finds a cycle of waits through
 * that call. One element serves all the calls of a sequential slot, which therefore need no coroutine each.
 */
internal class SlotContext(val connection: Connection) : ThreadContextElement<Any?> {
    /** The coroutine that runs the calls. It is set before [turn], which publishes it. */
    private var owner: Job? = null

    @Volatile private var turn: Turn<*>? = null

    /** Called by the coroutine [job] before each call. The calls of a sequential slot all have the same turn. */
    fun workFor(next: Turn<*>, job: Job) {
        if (turn === next) return
        owner = job
        turn = next
        currentTurn.set(next)
    }

    /**
     * The call that cannot finish before the coroutine of [context] goes on. A coroutine that it has detached has none.
     */
    fun turnAwaiting(context: CoroutineContext): Turn<*>? = turn?.takeIf { context[Job].isAwaitedBy(owner) }

    override val key: CoroutineContext.Key<*>
        get() = SlotContext

    override fun updateThreadContext(context: CoroutineContext): Any? {
        val outer = currentTurn.get()
        turnAwaiting(context)?.let(currentTurn::set)
        return outer
    }

    override fun restoreThreadContext(context: CoroutineContext, oldState: Any?) = currentTurn.set(oldState)

    companion object Key : CoroutineContext.Key<SlotContext>
}

/** The suspending slot's call that waits for the coroutine with this context, if there is one. */
internal fun CoroutineContext.awaitingTurn(): Turn<*>? = this[SlotContext]?.turnAwaiting(this)

private fun Job?.isAwaitedBy(owner: Job?): Boolean {
    forEachAwaitingJob { if (it === owner) return true }
    return false
}

/**
 * Visits the jobs whose code cannot go on before this job's does: itself, and the callers of the scoping functions,
 * such as `coroutineScope`, that it is inside. A parent's own code does not wait for a child that it has launched.
 */
@OptIn(ExperimentalCoroutinesApi::class)
internal inline fun Job?.forEachAwaitingJob(visit: (Job) -> Unit) {
    var job = this
    var isSuspendedFor = true
    while (job != null) {
        if (isSuspendedFor) visit(job)
        val caller = KotlinxGuesses.callerOf(job)
        isSuspendedFor = caller != null
        job = caller ?: job.parent
    }
}

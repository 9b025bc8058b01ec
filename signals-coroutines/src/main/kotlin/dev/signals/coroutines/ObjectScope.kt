package dev.signals.coroutines

import dev.signals.SignalObject
import dev.signals.coroutines.internal.ObjectDispatcher
import dev.signals.coroutines.internal.SlotContext
import dev.signals.coroutines.internal.engine
import dev.signals.coroutines.internal.reportUnhandled
import dev.signals.coroutines.internal.withTimeOf
import dev.signals.loop.DeliveryException
import dev.signals.loop.LoopClock
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancel

/**
 * This object's one scope. Its coroutines run on the object's loop, in order with its queued calls, follow
 * [SignalObject.moveTo], and are cancelled when it closes; a closed object's scope is cancelled already. A failure of
 * one goes to the loop's error handler and leaves the others running. Any thread may read this.
 *
 * @throws DeliveryException if the object has no loop
 */
public val SignalObject.scope: CoroutineScope
    get() {
        val loop = loop()
        if (loop == null) {
            throw DeliveryException(
                "$this has no loop to run coroutines on. Give it one with SignalObject(loop) or moveTo(loop), such as " +
                    "Dispatchers.Main.asLoop()"
            )
        }
        val clock = loop.clock() // It may be a user's code, and the scope is made under a lock.
        return engine.companion(this, { newScope(this, clock) }, { it.cancel("Its object was closed") })
    }

private fun newScope(owner: SignalObject, clock: LoopClock): CoroutineScope {
    val handler = CoroutineExceptionHandler { context, failure ->
        reportUnhandled(owner.loop(), failure, context[SlotContext]?.connection ?: context[Job] ?: owner)
    }
    return CoroutineScope(SupervisorJob() + ObjectDispatcher(owner).withTimeOf(clock) + handler)
}

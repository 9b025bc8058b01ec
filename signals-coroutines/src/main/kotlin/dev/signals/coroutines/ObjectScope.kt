package dev.signals.coroutines

import dev.signals.SignalObject
import dev.signals.coroutines.internal.ObjectDispatcher
import dev.signals.coroutines.internal.ScopeOwner
import dev.signals.coroutines.internal.SlotContext
import dev.signals.coroutines.internal.engine
import dev.signals.coroutines.internal.outsideEffects
import dev.signals.coroutines.internal.reportUnhandled
import dev.signals.coroutines.internal.withTimeOf
import dev.signals.loop.DeliveryException
import dev.signals.loop.LoopClock
import dev.signals.spi.StateAccess
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancel

/**
 * The scope for this object's own background work. Its coroutines run on the object's loop, in order with its queued
 * calls, and follow [SignalObject.moveTo]. They are cancelled when the object closes, and the scope of a closed object
 * is cancelled already. Any thread may read this, and always gets the same scope.
 *
 * A coroutine that fails leaves the others running. Its exception goes to the loop's error handler. If none is set, it
 * is treated like that of a plain `launch`, so it fails `runTest`.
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
        val clock = loop.clock() // Read it first: it may run user code, and the scope is made under a lock.
        return engine.companion(this, { newScope(this, clock) }, { it.cancel("Its object was closed") })
    }

private fun newScope(owner: SignalObject, clock: LoopClock): CoroutineScope {
    val handler = CoroutineExceptionHandler { context, failure ->
        reportUnhandled(owner.loop(), failure, context[SlotContext]?.connection ?: context[Job] ?: owner)
    }
    val context = SupervisorJob() + ObjectDispatcher(owner).withTimeOf(clock) + ScopeOwner(owner) + handler
    return CoroutineScope(
        if (owner is StateAccess.EffectOwner) context + outsideEffects({ reportUnhandled(owner.loop(), it, owner) })
        else context
    )
}

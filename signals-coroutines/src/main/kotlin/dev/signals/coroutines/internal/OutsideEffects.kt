package dev.signals.coroutines.internal

import dev.signals.spi.StateAccess
import java.util.function.Supplier
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.ThreadContextElement

/** The engine's side of properties. The [engine] comes first, since it checks the core's version. */
internal val stateAccess: StateAccess = engine.let { StateAccess.instance() }

/**
 * Keeps a coroutine out of the effect or batch in which it starts or resumes in place, and gives it the [carried]
 * context too, if there is one.
 */
internal fun outsideEffects(onFailure: (Throwable) -> Unit, carried: Supplier<Runnable>? = null): CoroutineContext =
    if (carried == null) OutsideEffects(onFailure) else OutsideEffects(onFailure) + CarriedContext(carried, onFailure)

/** It costs little on a thread that is in no effect. [CarriedContext] pairs each leave with its return. */
private class OutsideEffects(private val onFailure: (Throwable) -> Unit) :
    AbstractCoroutineContextElement(OutsideEffects), ThreadContextElement<CarriedContext.Entered?> {
    private val pairing = CarriedContext({ Runnable {} }, onFailure)

    override fun updateThreadContext(context: CoroutineContext): CarriedContext.Entered? =
        StateAccess.leave()?.let { back -> CarriedContext({ back }, onFailure).updateThreadContext(context) }

    override fun restoreThreadContext(context: CoroutineContext, oldState: CarriedContext.Entered?) {
        if (oldState != null) pairing.restoreThreadContext(context, oldState)
    }

    companion object Key : CoroutineContext.Key<OutsideEffects>
}

package dev.signals.coroutines.internal

import java.util.function.Supplier
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.ThreadContextElement

/**
 * Gives a suspending slot the context that `Diagnostics` carried from its emitter, on each thread that it resumes on,
 * and takes it away at each suspension.
 *
 * An exception here would break kotlinx's own machinery and leave the coroutine suspended for good. It is therefore
 * given to [onFailure], and the slot runs without the context.
 */
internal class CarriedContext(private val enter: Supplier<Runnable>, private val onFailure: (Throwable) -> Unit) :
    AbstractCoroutineContextElement(CarriedContext), ThreadContextElement<CarriedContext.Entered> {
    /** kotlinx.coroutines does not promise to restore a state only once, and a scope must be closed only once. */
    class Entered(var restore: Runnable?)

    override fun updateThreadContext(context: CoroutineContext): Entered =
        Entered(runCatching(enter::get).onFailure(onFailure).getOrNull())

    override fun restoreThreadContext(context: CoroutineContext, oldState: Entered) {
        val restore = oldState.restore ?: return
        oldState.restore = null
        runCatching(restore::run).onFailure(onFailure)
    }

    companion object Key : CoroutineContext.Key<CarriedContext>
}

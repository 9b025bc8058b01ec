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
    /** One open scope, and the one that was open on its thread before. */
    class Entered(val outer: Entered?, val leave: () -> Unit)

    override fun updateThreadContext(context: CoroutineContext): Entered {
        val restore = runCatching(enter::get).onFailure(onFailure).getOrNull()
        return Entered(innermost.get()) { runCatching { restore?.run() }.onFailure(onFailure) }.also(innermost::set)
    }

    /**
     * kotlinx.coroutines may restore a state twice, or leave a nested one open across a suspension and restore it on
     * another thread, as `flowOn` does. So each thread closes its own scopes, innermost first, and no others.
     */
    override fun restoreThreadContext(context: CoroutineContext, oldState: Entered) {
        if (generateSequence(innermost.get()) { it.outer }.none { it === oldState }) return
        do {
            val last = checkNotNull(innermost.get())
            innermost.set(last.outer)
            last.leave()
        } while (last !== oldState)
    }

    companion object Key : CoroutineContext.Key<CarriedContext> {
        private val innermost = ThreadLocal<Entered?>()
    }
}

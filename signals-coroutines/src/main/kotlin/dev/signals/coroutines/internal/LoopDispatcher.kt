package dev.signals.coroutines.internal

import dev.signals.SignalObject
import dev.signals.loop.DeliveryException
import dev.signals.loop.Loop
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.cancel

/** A dispatcher whose coroutines run as tasks of a loop. */
internal sealed class LoopDispatcher : CoroutineDispatcher() {
    abstract val loop: Loop

    @Suppress("LeakingThis") val traits = LoopTraits(this)

    /** A coroutine must run to end, so one that its loop refuses is cancelled and ends elsewhere. */
    protected fun endElsewhere(context: CoroutineContext, block: Runnable, why: DeliveryException) {
        context.cancel(CancellationException("The coroutine cannot go on: ${why.message}", why))
        Dispatchers.IO.dispatch(context, block)
    }
}

internal class FixedLoopDispatcher(override val loop: Loop) : LoopDispatcher() {
    override fun dispatch(context: CoroutineContext, block: Runnable) =
        engine.post(loop, block) { endElsewhere(context, block, it) }

    override fun equals(other: Any?): Boolean = other is FixedLoopDispatcher && other.loop == loop

    override fun hashCode(): Int = loop.hashCode()

    override fun toString(): String = loop.toString()
}

/** Follows an object from loop to loop. An object that has a loop never loses it. */
internal class ObjectDispatcher(private val owner: SignalObject) : LoopDispatcher() {
    override val loop: Loop
        get() = checkNotNull(owner.loop())

    override fun dispatch(context: CoroutineContext, block: Runnable) =
        engine.post(owner, block) { endElsewhere(context, block, it) }

    override fun toString(): String = "the loop of $owner"
}

package dev.signals.coroutines.internal

import dev.signals.SignalObject
import dev.signals.loop.DeliveryException
import dev.signals.loop.Loop
import java.util.concurrent.Future
import java.util.function.Consumer
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.cancel

/** A dispatcher whose coroutines run as tasks of a loop. */
internal sealed class LoopDispatcher : CoroutineDispatcher() {
    abstract val loop: Loop

    @Suppress("LeakingThis") val traits = LoopTraits(this)

    /** Posts a task to the loop. If it will never run, [onRefused] does. */
    abstract fun post(block: Runnable, onRefused: Consumer<DeliveryException>)

    final override fun dispatch(context: CoroutineContext, block: Runnable) = post(block) { refuse(context, block, it) }

    /**
     * A coroutine must run to end, so one that its loop refuses is cancelled and ends elsewhere. A plain task, which
     * has an empty context, must not run off the loop, and is reported.
     */
    fun refuse(context: CoroutineContext, block: Runnable, why: DeliveryException) {
        if (context === EmptyCoroutineContext) {
            (block as? Future<*>)?.cancel(false)
            engine.report(loop, why, block)
        } else {
            context.cancel(CancellationException("The coroutine cannot go on: ${why.message}", why))
            Dispatchers.IO.dispatch(context, block)
        }
    }
}

internal class FixedLoopDispatcher(override val loop: Loop) : LoopDispatcher() {
    override fun post(block: Runnable, onRefused: Consumer<DeliveryException>) = engine.post(loop, block, onRefused)

    override fun equals(other: Any?): Boolean = other is FixedLoopDispatcher && other.loop == loop

    override fun hashCode(): Int = loop.hashCode()

    override fun toString(): String = loop.toString()
}

/** Follows an object from loop to loop. An object that has a loop never loses it. */
internal class ObjectDispatcher(private val owner: SignalObject) : LoopDispatcher() {
    override val loop: Loop
        get() = checkNotNull(owner.loop())

    override fun post(block: Runnable, onRefused: Consumer<DeliveryException>) = engine.post(owner, block, onRefused)

    override fun toString(): String = "the loop of $owner"
}

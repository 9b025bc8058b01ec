package dev.signals.coroutines.internal

import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import dev.signals.spi.LoopHosts
import java.util.function.BooleanSupplier
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.MainCoroutineDispatcher

/**
 * A dispatcher with one thread of its own, which its [immediate] form recognises: `Dispatchers.Main`, or that of an
 * Android `Handler`. All code on that thread counts as on its loop.
 */
internal class MainTraits private constructor(private val immediate: MainCoroutineDispatcher, name: String) :
    DispatcherTraits(), BooleanSupplier {
    override val clock: LoopClock = DelayClock(isVirtual = false, canLoseAlarms = name != "Main") { immediate }

    // The loop holds this object as its test for the thread, which keeps both in the weak cache for as long.
    override val host: Loop =
        LoopHosts.toolkit(name, DispatchingExecutor(immediate), this, clock, false).reportingToKotlinx()

    override fun getAsBoolean(): Boolean = !immediate.isDispatchNeeded(immediate)

    companion object {
        private val remembered = WeakCache<MainCoroutineDispatcher, MainTraits>()

        /** The loop of the real `Main` lasts for good, with its error handler. */
        @Volatile private var main: MainTraits? = null

        fun of(immediate: MainCoroutineDispatcher): MainTraits {
            main?.let { if (it.immediate == immediate) return it }
            remembered.get(immediate)?.let {
                return it
            }
            // A missing Main must throw here, before every Loop.current() comes to ask it.
            immediate.isDispatchNeeded(immediate)
            val isMain = runCatching { Dispatchers.Main.immediate }.getOrNull() == immediate
            val name = if (isMain) "Main" else immediate.toString().removeSuffix(".immediate")
            // The loser of a race would claim the thread until it is collected, so only one is ever made.
            val traits = synchronized(this) { remembered.getOrPut(immediate) { MainTraits(immediate, name) } }
            if (isMain) main = traits
            return traits
        }
    }
}

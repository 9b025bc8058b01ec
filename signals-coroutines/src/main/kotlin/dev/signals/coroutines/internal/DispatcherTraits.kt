package dev.signals.coroutines.internal

import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.MainCoroutineDispatcher

internal const val TEST_PACKAGE = "kotlinx.coroutines.test."

/** What can be told about where the coroutines of a context run. */
internal class DispatcherTraits(context: CoroutineContext) {
    private val interceptor = context[ContinuationInterceptor]
    val dispatcher = interceptor as? CoroutineDispatcher
    private val ofLoop = interceptor?.asLoopDispatcher()

    /** The same for `Main` and `Main.immediate`, and the real one behind the test library's stand-in for `Main`. */
    val canonical = (dispatcher as? MainCoroutineDispatcher)?.immediateOrNull() ?: dispatcher

    val isVirtual = ofLoop == null && canonical != null && canonical.hasVirtualTime()
    val isMain = canonical is MainCoroutineDispatcher && !isVirtual
    val isUnconfined = interceptor == null || (!isMain && dispatcher?.isDispatchNeeded(context) == false)

    /** A spin must not hold up a user interface, nor the very emitter that it waits for. */
    val maySpin = !isMain && !isUnconfined && !isVirtual

    val confinedThread = if (canonical == null || isUnconfined) null else ConfinedThread.of(canonical, isVirtual)

    private val mainLoop = if (isMain) canonical?.let { loopOver(it, this) } else null

    /** The loop without which nothing here can run, if one is known. */
    val host: Loop?
        get() = ofLoop?.loop ?: mainLoop ?: confinedThread

    val clock: LoopClock =
        when {
            ofLoop != null -> ofLoop.loop.clock()
            dispatcher != null && isVirtual -> DelayClock(dispatcher)
            else -> LoopClock.system()
        }
}

@Suppress("SwallowedException") // It is how a main dispatcher says that it has none.
private fun MainCoroutineDispatcher.immediateOrNull() =
    try {
        immediate
    } catch (unsupported: UnsupportedOperationException) {
        null
    }

/** The test library is no dependency, so its dispatchers go by name. A limited view shows its base in `toString`. */
private fun CoroutineDispatcher.hasVirtualTime() =
    when {
        this === Dispatchers.Default || this === Dispatchers.IO -> false
        else -> javaClass.name.startsWith(TEST_PACKAGE) || TEST_PACKAGE in toString()
    }

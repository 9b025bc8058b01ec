package dev.signals.coroutines.internal

import dev.signals.loop.EventLoop
import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import kotlin.coroutines.ContinuationInterceptor
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExecutorCoroutineDispatcher
import kotlinx.coroutines.MainCoroutineDispatcher

/**
 * What is known about a dispatcher. This class assumes nothing, and serves every dispatcher that is not recognised,
 * such as a server's. Each subclass adds what one kind of dispatcher allows.
 *
 * Whether a dispatch is needed is not among the traits: that answer holds for one thread and one context only.
 */
internal open class DispatcherTraits {
    /** The loop without which the dispatcher cannot run, for the detection of deadlocks. */
    open val host: Loop?
        get() = null

    /** The time that `delay` has on the dispatcher. */
    open val clock: LoopClock
        get() = LoopClock.system()

    val isVirtual: Boolean
        get() = (clock as? DelayClock)?.isVirtual == true

    /** Whether it is a dispatcher for tests that runs coroutines in place on any thread. */
    open val isUnconfined: Boolean
        get() = false

    /** Whether the dispatcher is known never to run a coroutine in place. */
    open val alwaysDispatches: Boolean
        get() = false

    /**
     * Whether a coroutine may spin on the calling thread. A coroutine that was started undispatched may be on any
     * thread, so this is true only on a thread that is known to be the dispatcher's own.
     */
    open fun maySpinHere(): Boolean = false

    /** Called by a coroutine that the dispatcher has just resumed. */
    open fun noteResumed() {}

    companion object {
        private val unknown = DispatcherTraits()
        private val remembered = WeakCache<CoroutineDispatcher, DispatcherTraits>()

        fun of(interceptor: ContinuationInterceptor?): DispatcherTraits =
            when {
                interceptor === Dispatchers.Default || interceptor === Dispatchers.IO -> SharedPoolTraits
                interceptor === Dispatchers.Unconfined || interceptor !is CoroutineDispatcher -> unknown
                interceptor is LoopDispatcher -> interceptor.traits
                interceptor is MainCoroutineDispatcher -> ofMain(interceptor)
                else -> remembered.getOrPut(interceptor) { examine(interceptor) }
            }

        /** The test library's `Main` stands for another dispatcher in each test, so the answer is not remembered. */
        private fun ofMain(dispatcher: MainCoroutineDispatcher): DispatcherTraits {
            val immediate = dispatcher.immediateOrNull() ?: return unknown
            if (KotlinxGuesses.isMainStandIn(immediate)) return ReplacedMain.current() ?: unknown
            return MainTraits.of(immediate)
        }

        private fun examine(dispatcher: CoroutineDispatcher): DispatcherTraits =
            when {
                dispatcher is ExecutorCoroutineDispatcher ->
                    dispatcher.asLoopDispatcher()?.traits ?: ExecutorTraits(dispatcher)
                KotlinxGuesses.isBlockingDispatcher(dispatcher) -> BlockingTraits(dispatcher)
                KotlinxGuesses.isVirtual(dispatcher) -> TestTraits(dispatcher)
                else -> unknown
            }
    }
}

/** `Dispatchers.Default` and `Dispatchers.IO`, which share their threads. */
internal object SharedPoolTraits : DispatcherTraits() {
    /** The class of the pool's threads, once one has been seen. */
    @Volatile private var workerClass: Class<*>? = null

    override val alwaysDispatches: Boolean
        get() = true

    override fun maySpinHere(): Boolean = Thread.currentThread().javaClass === workerClass

    override fun noteResumed() {
        if (workerClass == null) workerClass = Thread.currentThread().javaClass.takeIf { it != Thread::class.java }
    }
}

/** Any executor may be a server's event loop or a toolkit's thread, so only the JDK's own pools are spun on. */
private class ExecutorTraits(dispatcher: ExecutorCoroutineDispatcher) : DispatcherTraits() {
    private val isJdkPool = dispatcher.executor.javaClass.name.startsWith("java.util.concurrent.")

    /** Compared with the calling thread only, so a stale read costs no more than a spin. */
    private var lastRunner: Thread? = null

    override val alwaysDispatches: Boolean
        get() = isJdkPool

    override fun maySpinHere(): Boolean = lastRunner === Thread.currentThread()

    override fun noteResumed() {
        if (isJdkPool && lastRunner !== Thread.currentThread()) lastRunner = Thread.currentThread()
    }
}

/** `runBlocking`, whose thread has nothing else to do. */
private class BlockingTraits(dispatcher: CoroutineDispatcher) : DispatcherTraits() {
    override val host = BlockingThread(dispatcher)

    override fun maySpinHere(): Boolean = host.isCurrent
}

/** A test dispatcher, or a view of one. */
private class TestTraits(dispatcher: CoroutineDispatcher) : DispatcherTraits() {
    override val isUnconfined =
        KotlinxGuesses.testDispatcherBehind(dispatcher)?.let { !it.isDispatchNeeded(it) } == true

    override val host = if (isUnconfined) null else TestThread(dispatcher)

    override val clock = DelayClock.virtual(dispatcher)

    override fun noteResumed() {
        host?.noteRunner()
    }
}

/** A dispatcher made from a loop. The loop of an object's dispatcher changes when the object moves. */
internal class LoopTraits(private val dispatcher: LoopDispatcher) : DispatcherTraits() {
    override val host: Loop
        get() = dispatcher.loop

    override val clock: LoopClock
        get() = host.clock()

    override val alwaysDispatches: Boolean
        get() = true

    override fun maySpinHere(): Boolean = host.let { it is EventLoop && it.isCurrent }
}

@Suppress("SwallowedException") // It is how a main dispatcher says that it has none.
internal fun MainCoroutineDispatcher.immediateOrNull(): MainCoroutineDispatcher? =
    try {
        immediate
    } catch (unsupported: UnsupportedOperationException) {
        null
    }

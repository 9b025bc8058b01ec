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
    open val host: Loop? = null

    /** The time that `delay` has on the dispatcher. */
    open val clock: LoopClock
        get() = LoopClock.system()

    val isVirtual: Boolean
        get() = (clock as? DelayClock)?.isVirtual == true

    /** Whether it is a dispatcher for tests that runs coroutines in place on any thread. */
    open val isUnconfined: Boolean = false

    /** Whether the dispatcher is known never to run a coroutine in place. */
    open val alwaysDispatches: Boolean = false

    val wakeUps = WakeUps()

    /** Whether the calling thread is known to be one of the dispatcher's own, on which a coroutine may spin. */
    open fun maySpinHere(): Boolean = false

    /** Called by a coroutine that the dispatcher has just resumed. */
    open fun noteResumed() {}

    companion object {
        val unknown = DispatcherTraits()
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
            val immediate =
                try {
                    dispatcher.immediate
                } catch (ignored: UnsupportedOperationException) {
                    return unknown // It is how a main dispatcher says that it has none.
                }
            if (KotlinxGuesses.isMainStandIn(immediate)) return ReplacedMain.current() ?: unknown
            return MainTraits.of(immediate)
        }

        private fun examine(dispatcher: CoroutineDispatcher): DispatcherTraits =
            when {
                dispatcher is ExecutorCoroutineDispatcher ->
                    dispatcher.asLoopDispatcher()?.traits ?: ExecutorTraits(dispatcher)
                KotlinxGuesses.isBlockingDispatcher(dispatcher) -> BlockingThread(dispatcher)
                KotlinxGuesses.isVirtual(dispatcher) -> TestThread(dispatcher)
                else -> unknown
            }
    }
}

/** `Dispatchers.Default` and `Dispatchers.IO`, which share their threads. */
internal object SharedPoolTraits : DispatcherTraits() {
    /** The class of the pool's threads, once one has been seen. */
    @Volatile private var workerClass: Class<*>? = null

    override val alwaysDispatches = true

    override fun maySpinHere(): Boolean = Thread.currentThread().javaClass === workerClass

    override fun noteResumed() {
        if (workerClass == null) workerClass = Thread.currentThread().javaClass.takeIf { it != Thread::class.java }
    }
}

/** Any executor may be a server's event loop or a toolkit's thread, so only the JDK's own pools are spun on. */
private class ExecutorTraits(dispatcher: ExecutorCoroutineDispatcher) : DispatcherTraits() {
    override val alwaysDispatches = dispatcher.executor.javaClass.name.startsWith("java.util.concurrent.")

    /** Compared with the calling thread only, so a stale read costs no more than a spin. */
    private var lastRunner: Thread? = null

    override fun maySpinHere(): Boolean = lastRunner === Thread.currentThread()

    override fun noteResumed() {
        if (alwaysDispatches && lastRunner !== Thread.currentThread()) lastRunner = Thread.currentThread()
    }
}

/** The thread of `runBlocking`. It is a loop only so that the engine sees a blocking call that would wait for it. */
private class BlockingThread(private val dispatcher: CoroutineDispatcher) : DispatcherTraits(), Loop {
    @Volatile private var thread: Thread? = null

    override val host: Loop = this

    override fun isCurrent(): Boolean {
        if (thread == null && KotlinxGuesses.blockingDispatcherOfThisThread() === dispatcher) {
            thread = Thread.currentThread()
        }
        return thread === Thread.currentThread()
    }

    override fun maySpinHere(): Boolean = isCurrent

    override fun execute(task: Runnable) = dispatcher.dispatch(dispatcher, task)

    override fun toString(): String = "the thread of runBlocking"
}

/**
 * The thread of a test dispatcher, which may be made long before its test, and elsewhere. It is therefore whichever
 * thread is inside `runTest`, unless another has been seen to run its tasks. An unconfined test may never run its
 * scheduler, so there the thread that first used the dispatcher counts too.
 */
internal class TestThread(private val dispatcher: CoroutineDispatcher) : DispatcherTraits(), Loop {
    override val isUnconfined = KotlinxGuesses.testDispatcherBehind(dispatcher)?.isDispatchNeeded(dispatcher) == false
    override val host: Loop? = takeUnless { isUnconfined }
    override val clock = DelayClock(isVirtual = true) { dispatcher }

    private val queue = (if (isUnconfined) KotlinxGuesses.queueingTwinOf(dispatcher) else null) ?: dispatcher
    private val firstUser = Thread.currentThread().takeIf { isUnconfined }
    @Volatile private var runner: Thread? = null

    override fun noteResumed() {
        if (!isUnconfined) runner = Thread.currentThread()
    }

    override fun isCurrent(): Boolean {
        val caller = Thread.currentThread()
        val runsElsewhere = runner?.let { it !== caller && it.isAlive } == true
        return caller === firstUser || (!runsElsewhere && KotlinxGuesses.isRunningTest(caller))
    }

    override fun execute(task: Runnable) =
        queue.dispatch(queue) {
            noteResumed()
            task.run()
        }

    override fun clock(): LoopClock = clock

    override fun toString(): String = "the thread of runTest"
}

/** A dispatcher made from a loop. The loop of an object's dispatcher changes when the object moves. */
internal class LoopTraits(private val dispatcher: LoopDispatcher) : DispatcherTraits() {
    override val host: Loop
        get() = dispatcher.loop

    override val clock: LoopClock
        get() = host.clock()

    override val alwaysDispatches = true

    override fun maySpinHere(): Boolean = host.let { it is EventLoop && it.isCurrent && it.pendingCount() == 0 }
}

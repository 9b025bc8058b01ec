package dev.signals.coroutines.internal

import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import dev.signals.spi.LoopHosts
import java.util.concurrent.Executor
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers

/**
 * `Dispatchers.Main` while `Dispatchers.setMain` has replaced it with [dispatcher].
 *
 * Each replacement has a loop of its own, so a test inherits neither calls nor an error handler from the one before. A
 * loop that outlives its test, in a singleton for example, follows whichever replacement is in force, as `Main` does.
 *
 * A replacement cannot say whether the caller is on its thread. That thread is learnt from a task posted at the start,
 * and for a test dispatcher also from being inside `runTest`. While it is unknown, auto connections are queued.
 */
internal class ReplacedMain private constructor(private val dispatcher: CoroutineDispatcher) : DispatcherTraits() {
    private val isTest = KotlinxGuesses.isVirtual(dispatcher)
    override val isUnconfined = dispatcher.isUnconfined(dispatcher)

    /** Where queued calls go. Null for `Dispatchers.Unconfined`, which has neither a thread nor a scheduler. */
    private val queue =
        (if (isUnconfined) KotlinxGuesses.queueingTwinOf(dispatcher) else dispatcher)?.let { DispatchingExecutor(it) }

    /** Keeps calls from overlapping if the replacement has several threads, or none. */
    private val oneAtATime = LoopHosts.lane(Executor { it.run() }, LoopClock.system())

    @Volatile private var thread: Thread? = null
    @Volatile private var hasManyThreads = dispatcher === Dispatchers.Default || dispatcher === Dispatchers.IO

    override val clock: LoopClock =
        DelayClock(isVirtual = isTest || dispatcher === Dispatchers.Main) { inForce().dispatcher }

    val loop: Loop by lazy {
        // A test with an unconfined Main may never run its scheduler, so it is taken to be on the thread that asks.
        if (isUnconfined && thread == null && Thread.getAllStackTraces().keys.none(KotlinxGuesses::isRunningTest)) {
            thread = Thread.currentThread()
        }
        runCatching { queue?.execute(::noteThread) } // A refusal shows at the first call.
        LoopHosts.toolkit("Main", { inForce().post(it) }, { current()?.isOnThread() == true }, clock, true)
            .reportingToKotlinx()
    }

    /** An unconfined replacement runs its coroutines on any thread. */
    override val host: Loop?
        get() = if (isUnconfined) null else loop

    override fun noteResumed() {
        if (!isUnconfined) noteThread()
    }

    private fun inForce() = current() ?: this

    private fun post(task: Runnable) {
        if (queue == null) return oneAtATime.execute(task)
        queue.execute {
            noteThread()
            if (isTest) task.run() else oneAtATime.execute(task)
        }
    }

    private fun noteThread() {
        val known = thread
        if (known === Thread.currentThread()) return
        if (!isTest && known?.isAlive == true) hasManyThreads = true
        thread = Thread.currentThread()
    }

    private fun isOnThread(): Boolean {
        val caller = Thread.currentThread()
        val known = thread
        if (known === caller) return !hasManyThreads
        val takesOver =
            (isTest || isUnconfined) &&
                KotlinxGuesses.isRunningTest(caller) &&
                (known == null || !KotlinxGuesses.isRunningTest(known))
        if (takesOver) thread = caller
        return takesOver
    }

    companion object {
        @Volatile private var latest: ReplacedMain? = null

        /** Null while `Main` is not replaced. */
        fun current(): ReplacedMain? {
            val replacement = KotlinxGuesses.mainReplacement() ?: return null
            latest?.let { if (it.dispatcher === replacement) return it }
            val fresh = ReplacedMain(replacement)
            return synchronized(this) { latest?.takeIf { it.dispatcher === replacement } ?: fresh.also { latest = it } }
        }
    }
}

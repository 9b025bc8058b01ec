package dev.signals.coroutines.internal

import dev.signals.loop.Loop
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.MainCoroutineDispatcher
import kotlinx.coroutines.runBlocking

/**
 * The one thread of `runBlocking` or `runTest`, as a loop that the engine can see being blocked. No object lives on it,
 * and it is never [Loop.current]. It claims no thread until [notice] has run there.
 */
internal class ConfinedThread
private constructor(private val dispatcher: CoroutineDispatcher, private val isTest: Boolean) : Loop {
    @Volatile private var thread: Thread? = null

    /** Called by code that is about to use the dispatcher, or is running on it. */
    fun notice() {
        if (thread == null && (if (isTest) isRunningTestTask() else ThreadDispatcher.get() === dispatcher)) {
            thread = Thread.currentThread()
        }
    }

    override fun isCurrent(): Boolean = thread === Thread.currentThread()

    override fun execute(task: Runnable) = dispatcher.dispatch(dispatcher, task)

    override fun toString(): String = if (isTest) "the thread of runTest" else "the thread of runBlocking"

    private fun isRunningTestTask() =
        Thread.currentThread().stackTrace.any { it.className == "${TEST_PACKAGE}TestCoroutineScheduler" }

    companion object {
        private val known = WeakCache<CoroutineDispatcher, ConfinedThread>()
        private val blockingClass = ThreadDispatcher.get()?.javaClass

        fun of(dispatcher: CoroutineDispatcher, isTest: Boolean): ConfinedThread? =
            when {
                // A replaced Main outlives each test, and so its thread.
                isTest && dispatcher is MainCoroutineDispatcher -> ConfinedThread(dispatcher, true)
                isTest || dispatcher.javaClass == blockingClass ->
                    known.getOrPut(dispatcher) { ConfinedThread(dispatcher, isTest) }
                else -> null
            }?.apply { notice() }
    }
}

/**
 * Finds the dispatcher that `runBlocking` uses on this thread. `runBlocking` adds it to the context that it is given;
 * this context takes it and leaves before anything runs. Should that ever change, the answer is null, never wrong.
 */
private object ThreadDispatcher : CoroutineContext {
    private class Found(val context: CoroutineContext?) : RuntimeException(null, null, false, false)

    fun get(): CoroutineContext? =
        try {
            runBlocking(this) { null }
        } catch (found: Found) {
            found.context
        }

    override fun <E : CoroutineContext.Element> get(key: CoroutineContext.Key<E>): E? = null

    override fun plus(context: CoroutineContext): CoroutineContext = throw Found(context)

    override fun <R> fold(initial: R, operation: (R, CoroutineContext.Element) -> R): R = throw Found(null)

    override fun minusKey(key: CoroutineContext.Key<*>): CoroutineContext = this
}

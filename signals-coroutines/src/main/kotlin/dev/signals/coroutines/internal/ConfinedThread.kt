package dev.signals.coroutines.internal

import dev.signals.loop.Loop
import kotlinx.coroutines.CoroutineDispatcher

/**
 * The one thread of `runBlocking` or `runTest`, as a loop, so that the engine can tell when a blocking call would wait
 * for that very thread. No object lives on it, and it is never [Loop.current].
 */
internal sealed class ConfinedThread : Loop

internal class BlockingThread(private val dispatcher: CoroutineDispatcher) : ConfinedThread() {
    @Volatile private var thread: Thread? = null

    override fun isCurrent(): Boolean {
        if (thread == null && KotlinxGuesses.blockingDispatcherOfThisThread() === dispatcher) {
            thread = Thread.currentThread()
        }
        return thread === Thread.currentThread()
    }

    override fun execute(task: Runnable) = dispatcher.dispatch(dispatcher, task)

    override fun toString(): String = "the thread of runBlocking"
}

/**
 * A test dispatcher may be made long before its test starts, and on another thread. Its thread is therefore whichever
 * one is inside `runTest`, unless another thread has been seen to run its tasks.
 */
internal class TestThread(private val dispatcher: CoroutineDispatcher) : ConfinedThread() {
    @Volatile private var lastRunner: Thread? = null

    fun noteRunner() {
        lastRunner = Thread.currentThread()
    }

    override fun isCurrent(): Boolean {
        val caller = Thread.currentThread()
        val runner = lastRunner
        return (runner == null || runner === caller || !runner.isAlive) && KotlinxGuesses.isRunningTest(caller)
    }

    override fun execute(task: Runnable) =
        dispatcher.dispatch(dispatcher) {
            noteRunner()
            task.run()
        }

    override fun toString(): String = "the thread of runTest"
}

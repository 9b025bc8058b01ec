package dev.signals.coroutines.internal

import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.Executor
import java.util.concurrent.RejectedExecutionException
import java.util.function.BooleanSupplier
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExecutorCoroutineDispatcher
import kotlinx.coroutines.Job
import kotlinx.coroutines.MainCoroutineDispatcher

private val lasting = ConcurrentHashMap<CoroutineDispatcher, Loop>()
private val passing = WeakCache<CoroutineDispatcher, Loop>()

internal fun loopOver(dispatcher: CoroutineDispatcher, traits: DispatcherTraits): Loop =
    when {
        traits.isMain -> lasting.computeIfAbsent(dispatcher, ::mainLoop)
        dispatcher === Dispatchers.Default || dispatcher === Dispatchers.IO -> lane(dispatcher, traits)
        dispatcher is MainCoroutineDispatcher -> lane(dispatcher, traits)
        else -> passing.getOrPut(dispatcher) { lane(dispatcher, traits) }
    }

private fun mainLoop(immediate: CoroutineDispatcher): Loop {
    val isMainThread = BooleanSupplier { !immediate.isDispatchNeeded(immediate) }
    isMainThread.asBoolean // A missing Main must throw here, before every Loop.current() comes to ask it.
    return engine.hostedLoop("Main", Dispatching(immediate), isMainThread, LoopClock.system())
}

private fun lane(dispatcher: CoroutineDispatcher, traits: DispatcherTraits): Loop {
    // An executor shows its rejections and its shutdown, which its dispatcher hides.
    val executor =
        traits.confinedThread ?: (dispatcher as? ExecutorCoroutineDispatcher)?.executor ?: Dispatching(dispatcher)
    return Loop.serial(executor, traits.clock)
}

/** Always posts, unlike `asExecutor()`. A dispatcher refuses by cancelling the job and running the task elsewhere. */
private class Dispatching(private val dispatcher: CoroutineDispatcher) : Executor {
    override fun execute(task: Runnable) {
        val job = Job()
        dispatcher.dispatch(dispatcher + job) { if (job.isActive) task.run() }
        if (!job.isActive) throw RejectedExecutionException("$dispatcher is closed")
    }
}

package dev.signals.coroutines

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

/**
 * This dispatcher as a loop: calls run on it one at a time, in order, and never inline, not even on `Main.immediate`.
 * Any thread may call this, and it does not wait.
 *
 * The whole process shares `Default` and `IO`, so each call on them makes a new loop: keep it for the objects that must
 * take turns. Any other dispatcher has one loop, and `loop.asDispatcher().asLoop()` is `loop`. That of `Main` lasts for
 * good; another, with its error handler, lasts while you or an object holds it. While `Dispatchers.setMain` is in
 * force, each call on `Main` makes a new loop, so that no test inherits another's calls.
 *
 * All code on the main thread counts as on the loop of `Main`. On any other dispatcher, only the loop's own calls and
 * the coroutines on [asDispatcher] do. The loop of a test dispatcher has its virtual time. The loop of a closed
 * executor refuses calls.
 *
 * @throws IllegalArgumentException for an unconfined dispatcher, which has nowhere to queue a call
 */
public fun CoroutineDispatcher.asLoop(): Loop {
    asLoopDispatcher()?.let {
        return it.loop
    }
    val place = Place(this)
    require(!place.isUnconfined) {
        "$this cannot be a loop: it runs tasks in place, and a queued call never runs inline. Use a dispatcher that " +
            "queues, such as Dispatchers.Default or StandardTestDispatcher, or connect as DIRECT"
    }
    return loopOver(place.canonical ?: this, place)
}

/**
 * This loop as a dispatcher. A coroutine on it counts as on the loop, after `delay` too, so its auto connections to the
 * loop's objects are direct. Dispatchers of one loop are equal. `delay` and `withTimeout` on it use virtual time on the
 * loop of a test dispatcher, and else real time.
 *
 * Once the loop has closed, a coroutine that should resume on it is cancelled, with the `DeliveryException` as the
 * cause, and runs its `finally` blocks on `Dispatchers.IO`.
 */
public fun Loop.asDispatcher(): CoroutineDispatcher = FixedLoopDispatcher(this).withTimeOf(clock())

private val lasting = ConcurrentHashMap<CoroutineDispatcher, Loop>()
private val passing = WeakCache<CoroutineDispatcher, Loop>()

internal fun loopOver(dispatcher: CoroutineDispatcher, place: Place): Loop =
    when {
        place.isMain -> lasting.computeIfAbsent(dispatcher, ::mainLoop)
        dispatcher === Dispatchers.Default || dispatcher === Dispatchers.IO -> lane(dispatcher, place)
        dispatcher is MainCoroutineDispatcher -> lane(dispatcher, place)
        else -> passing.getOrPut(dispatcher) { lane(dispatcher, place) }
    }

private fun mainLoop(immediate: CoroutineDispatcher): Loop {
    val isMainThread = BooleanSupplier { !immediate.isDispatchNeeded(immediate) }
    isMainThread.asBoolean // A missing Main must throw here, before every Loop.current() comes to ask it.
    return engine.hostedLoop("Main", Dispatching(immediate), isMainThread, LoopClock.system())
}

private fun lane(dispatcher: CoroutineDispatcher, place: Place): Loop {
    // An executor shows its rejections and its shutdown, which its dispatcher hides.
    val executor =
        place.confinement ?: (dispatcher as? ExecutorCoroutineDispatcher)?.executor ?: Dispatching(dispatcher)
    return Loop.serial(executor, place.clock)
}

/** Always posts, unlike `asExecutor()`. A dispatcher refuses by cancelling the job and running the task elsewhere. */
private class Dispatching(private val dispatcher: CoroutineDispatcher) : Executor {
    override fun execute(task: Runnable) {
        val job = Job()
        dispatcher.dispatch(dispatcher + job) { if (job.isActive) task.run() }
        if (!job.isActive) throw RejectedExecutionException("$dispatcher is closed")
    }
}

package dev.signals.coroutines.internal

import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import dev.signals.spi.LoopHosts
import java.util.concurrent.Executor
import java.util.concurrent.FutureTask
import java.util.concurrent.RejectedExecutionException
import kotlin.concurrent.thread
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExecutorCoroutineDispatcher
import kotlinx.coroutines.Job

private val lanes = WeakCache<CoroutineDispatcher, Loop>()

/** Implements `asLoop`. */
internal fun loopOf(dispatcher: CoroutineDispatcher): Loop {
    engine // Fails with a clear message on a core of another version.
    return when (val traits = DispatcherTraits.of(dispatcher)) {
        is LoopTraits -> traits.host
        is MainTraits -> traits.host
        is ReplacedMain -> traits.loop
        SharedPoolTraits -> lane(Executor { dispatcher.dispatch(dispatcher, it) }, traits.clock)
        else ->
            lanes.getOrPut(dispatcher) {
                dispatcher.failureWithoutContext()?.let {
                    throw IllegalArgumentException(
                        "$dispatcher cannot be a loop by itself: it fails without a coroutine's context, where it " +
                            "may look for its thread. Use scope.signalObject(), which lives on the scope's thread",
                        it,
                    )
                }
                laneOver(dispatcher, dispatcher, traits)
            }
    }
}

/** The loop for the coroutines of [context]: that of its dispatcher, unless the dispatcher needs the context too. */
internal fun loopFor(context: CoroutineContext): Loop {
    val dispatcher = context[ContinuationInterceptor] as? CoroutineDispatcher ?: Dispatchers.Default
    val traits = DispatcherTraits.of(dispatcher)
    if (traits is ReplacedMain || dispatcher.failureWithoutContext() == null) return loopOf(dispatcher)
    return laneOver(dispatcher, context.minusKey(Job), traits)
}

private fun laneOver(dispatcher: CoroutineDispatcher, context: CoroutineContext, traits: DispatcherTraits): Loop {
    require(!dispatcher.isUnconfined(context)) {
        "$dispatcher cannot be a loop: it runs tasks in place, and a queued call never runs inline. Use a dispatcher " +
            "that queues, such as Dispatchers.Default or StandardTestDispatcher, or connect as DIRECT"
    }
    // An executor shows its rejections and its shutdown, which its dispatcher hides.
    if (dispatcher is ExecutorCoroutineDispatcher) {
        return Loop.serial(dispatcher.executor, traits.clock).reportingToKotlinx()
    }
    return lane(traits.host ?: DispatchingExecutor(dispatcher, context), traits.clock)
}

private fun lane(executor: Executor, clock: LoopClock) = LoopHosts.lane(executor, clock).reportingToKotlinx()

/** What the dispatcher throws when it is asked with no context but itself, as Ktor's does. */
private fun CoroutineDispatcher.failureWithoutContext(): Exception? =
    try {
        isDispatchNeeded(this)
        null
    } catch (failure: Exception) {
        failure
    }

/**
 * Whether the dispatcher runs tasks in place on every thread. One that needs no dispatch on the calling thread may only
 * be at home there, so a new thread, which is nobody's home, asks it again.
 */
internal fun CoroutineDispatcher.isUnconfined(context: CoroutineContext): Boolean {
    if (this === Dispatchers.Unconfined) return true
    if (isDispatchNeeded(context) || dispatchLater(context) {}) return false
    val elsewhere = FutureTask { !isDispatchNeeded(context) }
    thread(isDaemon = true, name = "signals-probe", block = elsewhere::run)
    while (!elsewhere.isDone) Thread.yield() // Unlike get(), this is not ended by an interrupt.
    return elsewhere.get()
}

/** Dispatches [task] and returns true, unless the dispatcher refuses to queue it or would run it within this call. */
@Suppress("SwallowedException") // It is how an unconfined dispatcher answers.
private fun CoroutineDispatcher.dispatchLater(context: CoroutineContext, task: Runnable): Boolean {
    val guarded = NotInline(task)
    try {
        dispatch(context, guarded)
    } catch (unconfined: UnsupportedOperationException) {
        return false
    }
    guarded.submitter = null
    return !guarded.wasInline
}

private class NotInline(private val task: Runnable) : Runnable {
    @Volatile var submitter: Thread? = Thread.currentThread()
    var wasInline = false

    override fun run() {
        if (submitter === Thread.currentThread()) wasInline = true else task.run()
    }
}

/**
 * Posts to a dispatcher, and unlike `asExecutor()` never runs a task inline. A closed dispatcher refuses a task by
 * cancelling its job and running it elsewhere, which this turns into a rejection.
 */
internal class DispatchingExecutor(
    private val dispatcher: CoroutineDispatcher,
    context: CoroutineContext = dispatcher,
) : Executor {
    private val context = context + dispatcher

    override fun execute(task: Runnable) {
        val job = Job()
        val withJob = context + job
        val unlessRefused = Runnable { if (job.isActive) task.run() }
        when {
            dispatcher.isDispatchNeeded(withJob) -> dispatcher.dispatch(withJob, unlessRefused)
            dispatcher.dispatchLater(withJob, unlessRefused) -> {}
            // It queues only what comes from other threads.
            else -> Dispatchers.IO.dispatch(Dispatchers.IO) { dispatcher.dispatch(withJob, unlessRefused) }
        }
        if (!job.isActive) throw RejectedExecutionException("$dispatcher is closed")
    }
}

package dev.signals.coroutines.internal

import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import dev.signals.spi.LoopHosts
import java.util.concurrent.CompletableFuture
import java.util.concurrent.Executor
import java.util.concurrent.RejectedExecutionException
import kotlin.concurrent.thread
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.startCoroutine
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExecutorCoroutineDispatcher
import kotlinx.coroutines.Job

/** Each loop is filed under an object that it holds, so that the entry lasts as long as the loop. */
private val lanes = WeakCache<Any, Loop>()

/** Implements `asLoop`. */
internal fun loopOf(dispatcher: CoroutineDispatcher): Loop {
    engine // Fails with a clear message on a core of another version.
    val traits = DispatcherTraits.of(dispatcher)
    return when {
        traits is LoopTraits || traits is MainTraits -> checkNotNull(traits.host)
        traits is ReplacedMain -> traits.loop
        traits === SharedPoolTraits -> lane(dispatcher, { dispatcher.dispatch(dispatcher, it) }, traits.clock)
        // An executor shows its rejections and its shutdown, which its dispatcher hides.
        dispatcher is ExecutorCoroutineDispatcher ->
            lanes.getOrPut(dispatcher.executor) { Loop.serial(dispatcher.executor, traits.clock).reportingToKotlinx() }
        else ->
            lanes.getOrPut(dispatcher) {
                require(
                    !dispatcher.readsContext() || runCatching { DispatchingExecutor(dispatcher).execute {} }.isSuccess
                ) {
                    "$dispatcher cannot be a loop by itself: it finds its thread in a coroutine's context. Use " +
                        "scope.signalObject(), which lives on the scope's thread"
                }
                laneOver(dispatcher, dispatcher, traits)
            }
    }
}

/** The loop for the coroutines of [context]: that of its dispatcher, unless the dispatcher needs the context too. */
internal fun loopFor(context: CoroutineContext): Loop {
    val interceptor = context[ContinuationInterceptor] ?: Dispatchers.Default
    val traits = DispatcherTraits.of(interceptor)
    return when {
        interceptor !is CoroutineDispatcher -> laneOver(Intercepting(interceptor), context.minusKey(Job), traits)
        traits is TestThread && traits.isUnconfined -> traits.reportingToKotlinx()
        interceptor.readsContext() -> laneOver(interceptor, context.minusKey(Job), traits)
        else -> loopOf(interceptor)
    }
}

private fun laneOver(dispatcher: CoroutineDispatcher, context: CoroutineContext, traits: DispatcherTraits): Loop {
    require(!dispatcher.isUnconfined(context)) {
        "$dispatcher cannot be a loop: it runs tasks in place, and a queued call never runs inline. Use a dispatcher " +
            "that queues, such as Dispatchers.Default or StandardTestDispatcher, or connect as DIRECT"
    }
    return lane(dispatcher, traits.host ?: DispatchingExecutor(dispatcher, context), traits.clock)
}

private fun lane(dispatcher: CoroutineDispatcher, executor: Executor, clock: LoopClock) =
    LoopHosts.lane(nameOf(dispatcher), executor, clock).reportingToKotlinx()

/** Whether the dispatcher looks for its thread in the context that it is given, as Ktor's does. */
private fun CoroutineDispatcher.readsContext(): Boolean {
    var wasRead = false
    val watched =
        object : CoroutineContext by this {
            override fun <E : CoroutineContext.Element> get(key: CoroutineContext.Key<E>) =
                this@readsContext[key].also { if (it == null) wasRead = true }
        }
    return runCatching { isDispatchNeeded(watched) }.isFailure || wasRead
}

/**
 * Whether the dispatcher runs tasks in place on every thread. One that needs no dispatch on the calling thread may only
 * be at home there, so a new thread, which is nobody's home, asks it again.
 */
internal fun CoroutineDispatcher.isUnconfined(context: CoroutineContext): Boolean =
    this === Dispatchers.Unconfined ||
        (!isDispatchNeeded(context) &&
            !dispatchLater(context) {} &&
            CompletableFuture.supplyAsync({ !isDispatchNeeded(context) }) { thread(block = it::run) }.join())

/** Dispatches [task] and returns true, unless the dispatcher refuses to queue it or would run it within this call. */
@Suppress("SwallowedException") // It is how an unconfined dispatcher answers.
private fun CoroutineDispatcher.dispatchLater(context: CoroutineContext, task: Runnable): Boolean {
    // Only the submitting thread can find itself here, so neither variable needs to be volatile.
    var submitter: Thread? = Thread.currentThread()
    var wasInline = false
    try {
        dispatch(context) { if (submitter === Thread.currentThread()) wasInline = true else task.run() }
    } catch (unconfined: UnsupportedOperationException) {
        return false
    }
    submitter = null
    return !wasInline
}

/** An interceptor as a dispatcher. It may run a task in place, so it never claims to dispatch. */
private class Intercepting(private val interceptor: ContinuationInterceptor) : CoroutineDispatcher() {
    override fun isDispatchNeeded(context: CoroutineContext) = false

    override fun dispatch(context: CoroutineContext, block: Runnable) = suspend {
        block.run()
    }
        .startCoroutine(Continuation(context + interceptor) { it.getOrThrow() })

    override fun toString() = nameOf(interceptor)
}

/**
 * Posts to a dispatcher, and unlike `asExecutor()` never runs a task inline. A closed dispatcher refuses a task by
 * cancelling its job and running it elsewhere, which this turns into a rejection.
 */
internal class DispatchingExecutor(
    private val dispatcher: CoroutineDispatcher,
    private val context: CoroutineContext = dispatcher,
) : Executor {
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

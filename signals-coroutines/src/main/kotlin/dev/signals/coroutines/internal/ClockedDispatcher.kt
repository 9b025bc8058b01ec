package dev.signals.coroutines.internal

import dev.signals.loop.LoopClock
import java.time.Duration
import java.util.concurrent.Delayed
import java.util.concurrent.FutureTask
import java.util.concurrent.ScheduledFuture
import java.util.concurrent.ScheduledThreadPoolExecutor
import java.util.concurrent.TimeUnit
import kotlin.coroutines.ContinuationInterceptor
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.ExecutorCoroutineDispatcher
import kotlinx.coroutines.asCoroutineDispatcher

private val clocked = WeakCache<LoopDispatcher, CoroutineDispatcher>()

/**
 * This dispatcher, or if its loop has the [clock] of a test dispatcher or a `Looper`, one whose `delay` and
 * `withTimeout` have that time. The one public way to give a dispatcher a clock is to make it from a scheduled
 * executor.
 */
internal fun LoopDispatcher.withTimeOf(clock: LoopClock): CoroutineDispatcher =
    if (clock is DelayClock && !clock.isSystemTime)
        clocked.getOrPut(this) { LoopScheduler(this).asCoroutineDispatcher() }
    else this

/** Undoes [withTimeOf]; null for a dispatcher that is not a loop's. */
internal fun ContinuationInterceptor.asLoopDispatcher(): LoopDispatcher? =
    this as? LoopDispatcher ?: ((this as? ExecutorCoroutineDispatcher)?.executor as? LoopScheduler)?.dispatcher

/** Overrides the two methods that a dispatcher calls, so the pool never starts a thread. */
private class LoopScheduler(val dispatcher: LoopDispatcher) : ScheduledThreadPoolExecutor(0) {
    override fun execute(task: Runnable) = post(task, task)

    override fun schedule(task: Runnable, delay: Long, unit: TimeUnit): ScheduledFuture<*> =
        Scheduled(task, unit.toNanos(delay))

    private fun post(task: Runnable, origin: Runnable) =
        dispatcher.post(task) { dispatcher.endElsewhere(KotlinxGuesses.contextOf(origin), task, it) }

    override fun toString(): String = dispatcher.toString()

    /** A dispatcher only ever cancels it, so its delay need not count down. */
    private inner class Scheduled(task: Runnable, private val nanos: Long) :
        FutureTask<Unit>(task, Unit), ScheduledFuture<Unit> {
        private val alarm = dispatcher.loop.clock().after(Duration.ofNanos(nanos)) { post(this, task) }

        override fun cancel(interrupt: Boolean): Boolean = super.cancel(false).also { alarm.cancel() }

        override fun getDelay(unit: TimeUnit): Long = unit.convert(nanos, TimeUnit.NANOSECONDS)

        override fun compareTo(other: Delayed): Int = nanos.compareTo(other.getDelay(TimeUnit.NANOSECONDS))
    }
}

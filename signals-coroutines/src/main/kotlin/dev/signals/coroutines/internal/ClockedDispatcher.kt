package dev.signals.coroutines.internal

import dev.signals.loop.DeliveryException
import dev.signals.loop.LoopClock
import dev.signals.spi.TimeSource
import java.time.Duration
import java.util.concurrent.Callable
import java.util.concurrent.Delayed
import java.util.concurrent.Executors
import java.util.concurrent.FutureTask
import java.util.concurrent.RejectedExecutionException
import java.util.concurrent.ScheduledFuture
import java.util.concurrent.ScheduledThreadPoolExecutor
import java.util.concurrent.TimeUnit
import java.util.concurrent.TimeUnit.NANOSECONDS
import java.util.concurrent.atomic.AtomicReference
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.EmptyCoroutineContext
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

/** Overrides every method that takes a task, or that the others call, so the pool never starts a thread. */
private class LoopScheduler(val dispatcher: LoopDispatcher) : ScheduledThreadPoolExecutor(0) {
    override fun execute(task: Runnable) {
        // Whichever comes first is kept: a refusal, which is thrown, or the end of this call.
        val first = AtomicReference<Any?>()
        dispatcher.post(task) { if (!first.compareAndSet(null, it)) refuse(task, task, it) }
        if (!first.compareAndSet(null, Unit)) throw RejectedExecutionException(first.get() as Throwable)
    }

    override fun schedule(task: Runnable, delay: Long, unit: TimeUnit): ScheduledFuture<*> =
        Scheduled(Executors.callable(task), origin = task).startAfter(unit.toNanos(delay))

    override fun <V> schedule(task: Callable<V>, delay: Long, unit: TimeUnit): ScheduledFuture<V> =
        Scheduled(task).startAfter(unit.toNanos(delay))

    override fun scheduleAtFixedRate(task: Runnable, delay: Long, period: Long, unit: TimeUnit): ScheduledFuture<*> =
        repeat(task, unit.toNanos(delay), unit.toNanos(period), catchesUp = true)

    override fun scheduleWithFixedDelay(task: Runnable, delay: Long, period: Long, unit: TimeUnit): ScheduledFuture<*> =
        repeat(task, unit.toNanos(delay), unit.toNanos(period), catchesUp = false)

    private fun repeat(task: Runnable, delay: Long, period: Long, catchesUp: Boolean): ScheduledFuture<*> {
        require(period > 0) { "period must be positive, but is $period ns" }
        return Scheduled(Executors.callable(task)) { late -> if (catchesUp) period - late else period }
            .startAfter(delay)
    }

    private fun refuse(task: Runnable, origin: Runnable?, why: DeliveryException) =
        dispatcher.refuse(origin?.let(KotlinxGuesses::contextOf) ?: EmptyCoroutineContext, task, why)

    override fun toString(): String = dispatcher.toString()

    /** [nextDelay] is for a task that repeats, and is given the nanoseconds since the last run was due. */
    private inner class Scheduled<V>(
        task: Callable<V>,
        private val origin: Runnable? = null,
        private val nextDelay: ((Long) -> Long)? = null,
    ) : FutureTask<V>(task), ScheduledFuture<V> {
        private val clock = dispatcher.loop.clock()
        @Volatile private var due = 0L
        @Volatile private var alarm: LoopClock.Alarm? = null

        private fun now() = (clock as? TimeSource)?.nanoTime() ?: System.nanoTime()

        fun startAfter(nanos: Long) = apply {
            due = now() + nanos
            if (nanos > 0) alarm = clock.after(Duration.ofNanos(nanos), ::post) else post()
            if (isCancelled) alarm?.cancel()
        }

        private fun post() = dispatcher.post(this) { refuse(this, origin, it) }

        override fun run() {
            if (nextDelay == null) super.run() else if (runAndReset()) startAfter(nextDelay.invoke(now() - due))
        }

        override fun cancel(interrupt: Boolean): Boolean = super.cancel(false).also { alarm?.cancel() }

        override fun getDelay(unit: TimeUnit): Long = unit.convert(due - now(), NANOSECONDS)

        override fun compareTo(other: Delayed): Int = getDelay(NANOSECONDS).compareTo(other.getDelay(NANOSECONDS))
    }
}

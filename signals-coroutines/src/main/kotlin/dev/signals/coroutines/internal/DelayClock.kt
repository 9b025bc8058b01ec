package dev.signals.coroutines.internal

import dev.signals.loop.LoopClock
import dev.signals.spi.LoopHosts
import dev.signals.spi.TimeSource
import java.time.Duration
import java.util.concurrent.TimeUnit
import kotlin.time.Duration.Companion.nanoseconds
import kotlin.time.toKotlinDuration
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Job
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield

/**
 * The time that `delay` has on a dispatcher: virtual time on a test dispatcher, and the `Looper`'s on Android. Its
 * alarms ring on the dispatcher.
 */
internal class DelayClock(val isVirtual: Boolean, private val dispatcher: () -> CoroutineDispatcher) :
    LoopClock, TimeSource {
    init {
        // A timeout must end a wait for a thread that is stuck, so it does not use such a clock unless it is virtual.
        if (!isVirtual) LoopHosts.markRingsOnLoop(this)
    }

    /** Whether it is known to keep the same time as the system's clock, as on Swing and JavaFX. */
    val isSystemTime: Boolean
        get() = !isVirtual && uptimeMillis == null

    override fun nanoTime(): Long {
        val millis = if (isVirtual) KotlinxGuesses.virtualTimeOf(dispatcher()) else uptimeMillis?.invoke(null) as Long?
        return if (millis == null) System.nanoTime() else TimeUnit.MILLISECONDS.toNanos(millis)
    }

    override fun after(delay: Duration, action: Runnable): LoopClock.Alarm =
        DelayAlarm({ LoopClock.system().after(delay, action) }) {
            pass(delay.toKotlinDuration(), it)
            action.run()
        }

    override fun every(period: Duration, action: Runnable): LoopClock.Alarm {
        val length = period.toKotlinDuration()
        return DelayAlarm({ LoopClock.system().every(period, action) }) {
            var wait = length
            while (true) {
                val before = nanoTime()
                pass(wait, it)
                action.run()
                // The next wait is shorter by as much as this tick was late, so that lateness does not add up.
                val late = (nanoTime() - before - wait.inWholeNanoseconds).coerceAtLeast(0)
                wait =
                    if (isVirtual || period.isZero) length else length - (late % length.inWholeNanoseconds).nanoseconds
            }
        }
    }

    /** Always suspends, since an alarm must not ring within the call that sets it. */
    private suspend fun pass(time: kotlin.time.Duration, on: CoroutineDispatcher) =
        when {
            time.isPositive() -> delay(time)
            !isVirtual || on.isDispatchNeeded(on) -> yield()
            else -> delay(1)
        }

    /**
     * A dispatcher that has closed cancels the coroutine. The alarm is then set on the system's clock, so that what it
     * would have posted is refused and reported.
     */
    private inner class DelayAlarm(fallback: () -> LoopClock.Alarm, body: suspend (CoroutineDispatcher) -> Unit) :
        LoopClock.Alarm {
        @Volatile private var isCancelled = false
        @Volatile private var substitute: LoopClock.Alarm? = null
        private val job: Job

        init {
            val on = dispatcher()
            job = CoroutineScope(on).launch(start = CoroutineStart.UNDISPATCHED) { body(on) }
            job.invokeOnCompletion { cause ->
                if (cause is CancellationException && !isCancelled) substitute = fallback()
                if (isCancelled) substitute?.cancel()
            }
        }

        override fun cancel() {
            isCancelled = true
            job.cancel(null)
            substitute?.cancel()
        }
    }

    companion object {
        /** The clock of Android's `Looper`, which Robolectric controls. */
        private val uptimeMillis by lazy {
            runCatching { Class.forName("android.os.SystemClock").getMethod("uptimeMillis").apply { invoke(null) } }
                .getOrNull()
        }

        fun virtual(dispatcher: CoroutineDispatcher) = DelayClock(true) { dispatcher }

        fun real(dispatcher: CoroutineDispatcher) = DelayClock(false) { dispatcher }
    }
}

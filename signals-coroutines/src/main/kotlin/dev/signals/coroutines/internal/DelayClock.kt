package dev.signals.coroutines.internal

import dev.signals.loop.LoopClock
import dev.signals.spi.LoopHosts
import dev.signals.spi.TimeSource
import java.time.Duration
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicBoolean
import java.util.concurrent.atomic.AtomicReference
import kotlin.time.Duration.Companion.ZERO
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.nanoseconds
import kotlin.time.toJavaDuration
import kotlin.time.toKotlinDuration
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield

/**
 * The time that `delay` has on a dispatcher: virtual time on a test dispatcher, and the `Looper`'s on Android. Its
 * alarms ring on the dispatcher.
 *
 * @param canLoseAlarms whether the application can remove the dispatcher's messages, as from a `Handler` of its own
 */
internal class DelayClock(
    val isVirtual: Boolean,
    private val canLoseAlarms: Boolean = false,
    private val dispatcher: () -> CoroutineDispatcher,
) : LoopClock, TimeSource {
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
        DelayAlarm(delay.toKotlinDuration(), action).apply { start() }

    override fun every(period: Duration, action: Runnable): LoopClock.Alarm =
        RepeatingAlarm(period.toKotlinDuration(), action).apply { start(period.toKotlinDuration()) }

    private inner class DelayAlarm(private val time: kotlin.time.Duration, private val action: Runnable) :
        LoopClock.Alarm {
        private val on = dispatcher()
        private val setAt = nanoTime()
        private val isOver = AtomicBoolean()
        private val waits = CoroutineScope(on + SupervisorJob())

        /** On the system's clock: the check for a lost alarm, or the alarm itself once the dispatcher has closed. */
        private val spare = AtomicReference<LoopClock.Alarm?>()

        /** Negative until the alarm is due. */
        val lateness: kotlin.time.Duration
            get() = (nanoTime() - setAt).nanoseconds - time

        fun start() {
            if (canLoseAlarms) setSpare(LoopClock.system().every((time + GRACE).toJavaDuration(), ::ringIfLost))
            ringAfter(time)
        }

        private fun ringIfLost() {
            if (!lateness.isNegative()) ringAfter(ZERO)
        }

        private fun ringAfter(wait: kotlin.time.Duration) {
            val waiting =
                waits.launch(start = CoroutineStart.UNDISPATCHED) {
                    // It always suspends, since an alarm must not ring within the call that sets it.
                    when {
                        wait.isPositive() -> delay(wait)
                        !isVirtual || on.isDispatchNeeded(on) -> yield()
                        else -> delay(1)
                    }
                    ring()
                }
            // A closed dispatcher cancels the coroutine. The alarm must ring, so that what it posts is reported.
            waiting.invokeOnCompletion {
                if (!isOver.get()) setSpare(LoopClock.system().after(wait.toJavaDuration(), ::ring))
            }
        }

        private fun setSpare(alarm: LoopClock.Alarm) {
            spare.getAndSet(alarm)?.cancel()
            if (isOver.get()) alarm.cancel()
        }

        private fun ring() {
            if (isOver.getAndSet(true)) return
            spare.get()?.cancel()
            action.run()
        }

        override fun cancel() {
            isOver.set(true)
            waits.cancel(null)
            spare.get()?.cancel()
        }
    }

    private inner class RepeatingAlarm(private val period: kotlin.time.Duration, private val action: Runnable) :
        LoopClock.Alarm {
        @Volatile private var isCancelled = false
        @Volatile private var next: DelayAlarm? = null

        fun start(wait: kotlin.time.Duration) {
            val alarm = DelayAlarm(wait, ::tick)
            next = alarm
            if (!isCancelled) alarm.start()
        }

        /** The next wait is shorter by as much as this tick was late, so that lateness does not add up. */
        private fun tick() {
            action.run()
            val late = checkNotNull(next).lateness.inWholeNanoseconds.coerceAtLeast(0)
            start(if (isVirtual || period == ZERO) period else period - (late % period.inWholeNanoseconds).nanoseconds)
        }

        override fun cancel() {
            isCancelled = true
            next?.cancel()
        }
    }

    private companion object {
        /** The clock of Android's `Looper`, which Robolectric controls. */
        private val uptimeMillis by lazy {
            runCatching { Class.forName("android.os.SystemClock").getMethod("uptimeMillis").apply { invoke(null) } }
                .getOrNull()
        }

        /** How late an alarm is before it is taken to be lost. */
        private val GRACE = 200.milliseconds
    }
}

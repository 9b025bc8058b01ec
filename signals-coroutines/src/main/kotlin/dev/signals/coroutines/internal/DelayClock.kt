package dev.signals.coroutines.internal

import dev.signals.loop.LoopClock
import java.time.Duration
import kotlin.time.toKotlinDuration
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield

/** The time that `delay` has on a dispatcher, which on a test dispatcher is virtual. */
internal class DelayClock(private val dispatcher: CoroutineDispatcher) : LoopClock {
    override fun after(delay: Duration, action: Runnable): LoopClock.Alarm = alarm {
        pass(delay)
        action.run()
    }

    override fun every(period: Duration, action: Runnable): LoopClock.Alarm = alarm {
        while (true) {
            pass(period)
            action.run()
        }
    }

    private fun alarm(body: suspend () -> Unit): LoopClock.Alarm {
        val job = CoroutineScope(dispatcher).launch(start = CoroutineStart.UNDISPATCHED) { body() }
        return LoopClock.Alarm { job.cancel() }
    }

    /** Always suspends, since an alarm must not ring within the call that sets it. */
    private suspend fun pass(time: Duration) =
        when {
            time > Duration.ZERO -> delay(time.toKotlinDuration())
            dispatcher.isDispatchNeeded(dispatcher) -> yield()
            else -> delay(1)
        }
}

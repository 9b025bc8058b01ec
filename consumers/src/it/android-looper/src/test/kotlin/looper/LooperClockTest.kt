package looper

import android.os.Handler
import android.os.SystemClock
import dev.signals.MutableSignal
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.coroutines.*
import java.time.Duration
import kotlin.time.Duration.Companion.minutes
import kotlinx.coroutines.*
import kotlinx.coroutines.android.asCoroutineDispatcher
import org.junit.After
import org.junit.Test
import org.robolectric.Shadows.shadowOf

/** Timers, throttling and debouncing follow the looper's clock, as `delay` does. */
class LooperClockTest : LooperFixture() {
    private val signal = MutableSignal<Int>()
    private val receiver = SignalObject(Dispatchers.Main.asLoop())
    private val scope = CoroutineScope(Dispatchers.Main.immediate)
    private val start = SystemClock.uptimeMillis()

    @After
    fun close() {
        receiver.close()
        scope.cancel()
    }

    private fun note(what: Any?) {
        log += "$what at ${(SystemClock.uptimeMillis() - start) / 60_000}"
    }

    private fun passMinutes(count: Long) = shadowOf(mainLooper).idleFor(Duration.ofMinutes(count))

    @Test
    fun `a timer keeps time with delay`() {
        val timer = SignalTimer(receiver)
        timer.timeout().connect { note("tick") }
        timer.start(Duration.ofMinutes(2))
        scope.launch {
            delay(5.minutes)
            note("delay")
            timer.stop()
        }
        passMinutes(10)
        assertLog("tick at 2", "tick at 4", "delay at 5")
    }

    @Test
    fun `a debounced slot waits for the quiet time`() {
        signal.connect(receiver, connectOptions(debounce = 2.minutes), ::note)
        signal.emit(1)
        passMinutes(1)
        signal.emit(2)
        passMinutes(5)
        assertLog("2 at 3")
    }

    @Test
    fun `a throttled slot gets the first and the latest`() {
        signal.connect(receiver, connectOptions(throttle = 2.minutes), ::note)
        (1..3).forEach(signal::emit)
        passMinutes(5)
        assertLog("1 at 0", "3 at 2")
    }

    @Test
    fun `flows and suspending slots debounce by it`() {
        scope.launch { signal.asFlow(connectOptions(debounce = 1.minutes)).collect { note("flow") } }
        signal.connect(scope, connectOptions(debounce = 2.minutes)) { note("slot") }
        signal.emit(1)
        passMinutes(5)
        assertLog("flow at 1", "slot at 2")
    }

    @Test
    fun `delay in an object's scope follows it`() {
        receiver.scope.launch {
            delay(2.minutes)
            note("delay")
        }
        passMinutes(5)
        assertLog("delay at 2")
    }

    @Test
    fun `a background handler's dispatcher follows its looper`() {
        val looper = handlerThread().looper
        val worker = SignalObject(Handler(looper).asCoroutineDispatcher().asLoop())
        SignalTimer.singleShot(Duration.ofMinutes(2), worker) { log += looper.isCurrentThread }
        looper.settle()
        passMinutes(1)
        looper.settle()
        assertLog()
        passMinutes(1)
        looper.settle()
        assertLog(true)
    }
}

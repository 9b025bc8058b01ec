package looper

import android.os.Handler
import android.os.HandlerThread
import android.os.Looper
import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.ConnectionType.QUEUED
import dev.signals.MutableSignal
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.coroutines.asDispatcher
import dev.signals.coroutines.asLoop
import dev.signals.coroutines.connect
import dev.signals.coroutines.connectOptions
import dev.signals.loop.DeliveryException
import dev.signals.loop.Loop
import java.lang.ref.WeakReference
import java.time.Duration
import java.util.concurrent.CountDownLatch
import kotlin.time.Duration.Companion.milliseconds
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.android.asCoroutineDispatcher
import kotlinx.coroutines.cancel
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertNotSame
import org.junit.Assert.assertThrows
import org.junit.FixMethodOrder
import org.junit.Test
import org.junit.runners.MethodSorters
import org.robolectric.Shadows.shadowOf

/** A looper drops messages without a word: when a handler is cleared, when its thread quits, and between tests. */
@FixMethodOrder(MethodSorters.NAME_ASCENDING)
class LostMessagesTest : LooperFixture() {
    private val signal = MutableSignal<Int>()

    private fun loopOf(handler: Handler) = Loop.of("handler", handler::post, handler.looper::isCurrentThread)

    private val waysThatKnowTheThread: List<(Looper) -> Loop> =
        listOf(
            { Loop.of("handler", Handler(it)::post, it.thread) },
            { Handler(it).asCoroutineDispatcher("handler").asLoop() },
        )

    // A loop that is given only a test for its thread learns the thread from its first call.
    private val waysToMakeALoop = waysThatKnowTheThread + { loopOf(Handler(it)) }

    private fun HandlerThread.quitAndJoin() {
        quitSafely()
        join()
    }

    @Test
    fun `a cleared handler catches up at the next emit`() {
        val handler = Handler(mainLooper)
        signal.connect(SignalObject(loopOf(handler)), QUEUED) { log += it }
        signal.emit(1)
        handler.removeCallbacksAndMessages(null)
        signal.emit(2)
        idleMain()
        assertLog(1, 2)
    }

    @Test
    fun `a cleared handler's dispatcher catches up at the next emit`() {
        val handler = Handler(mainLooper)
        signal.connect(SignalObject(handler.asCoroutineDispatcher().asLoop()), QUEUED) { log += it }
        signal.emit(1)
        handler.removeCallbacksAndMessages(null)
        signal.emit(2)
        idleMain()
        assertLog(1, 2)
    }

    /** Runs the main looper, with its clock at a stand, until the log has [size] entries. */
    private fun awaitLog(size: Int) = offMain { while (log.size < size) Thread.yield() }

    @Test
    fun `a cleared handler delivers the value that a debounce held, and the next`() {
        val handler = Handler(mainLooper)
        val receiver = SignalObject(handler.asCoroutineDispatcher().asLoop())
        signal.connect(receiver, connectOptions(debounce = 50.milliseconds)) { log += it }
        signal.emit(1)
        handler.removeCallbacksAndMessages(null)
        shadowOf(mainLooper).idleFor(Duration.ofMillis(50))
        awaitLog(1)
        signal.emit(2)
        shadowOf(mainLooper).idleFor(Duration.ofMillis(50))
        assertLog(1, 2)
    }

    @Test
    fun `a cleared handler's timer goes on`() {
        val handler = Handler(mainLooper)
        SignalTimer(handler.asCoroutineDispatcher().asLoop()).use { timer ->
            timer.timeout().connect { log += "tick" }
            timer.start(Duration.ofMillis(50))
            handler.removeCallbacksAndMessages(null)
            shadowOf(mainLooper).idleFor(Duration.ofMillis(50))
            awaitLog(1)
            shadowOf(mainLooper).idleFor(Duration.ofMillis(50))
            assertLog("tick", "tick")
        }
    }

    @Test
    fun `a cleared handler loses a coroutine on its dispatcher, but not one on its loop's`() {
        val handler = Handler(mainLooper)
        val plain = handler.asCoroutineDispatcher()
        signal.connect(CoroutineScope(plain)) { log += "plain $it" }
        signal.connect(CoroutineScope(plain.asLoop().asDispatcher())) { log += it }
        idleMain()
        signal.emit(1)
        handler.removeCallbacksAndMessages(null)
        signal.emit(2)
        awaitLog(2)
        assertLog(1, 2)
    }

    @Test
    fun `between tests 1, a call is left in the main looper`() {
        signal.connect(SignalObject(Dispatchers.Main.asLoop()), QUEUED) { log += it }
        signal.emit(1)
        assertLog()
    }

    @Test
    fun `between tests 2, the next test's call arrives`() {
        signal.connect(SignalObject(Dispatchers.Main.asLoop()), QUEUED) { log += it }
        signal.emit(2)
        idleMain()
        assertLog(2)
    }

    @Test
    fun `a blocking emit to a thread that has quit throws`() = offMain {
        for (makeLoop in waysToMakeALoop) {
            for (wasUsed in setOf(true, makeLoop !in waysThatKnowTheThread)) {
                val thread = handlerThread()
                val receiver = SignalObject(makeLoop(thread.looper))
                if (wasUsed) assertEquals(1, receiver.invokeAndWait { 1 })
                thread.quitAndJoin()
                signal
                    .connect(receiver, BLOCKING_QUEUED) { log += it }
                    .use {
                        assertThrows(DeliveryException::class.java) { signal.emit(1) }
                    }
            }
        }
        assertLog()
    }

    @Test
    fun `a blocking emit throws if the thread quits while the call is queued`() = offMain {
        for (makeLoop in waysToMakeALoop) {
            val thread = handlerThread()
            val loop = makeLoop(thread.looper)
            val receiver = SignalObject(loop)
            receiver.invokeAndWait {}
            val busy = CountDownLatch(1)
            Handler(thread.looper).post {
                busy.countDown()
                while (loop.pendingCount() == 0) Thread.yield()
                thread.quit()
            }
            busy.pass()
            assertThrows(DeliveryException::class.java) { receiver.invokeAndWait { log += "ran" } }
        }
        assertLog()
    }

    @Test
    fun `a blocking emit to a suspending slot on a thread that has quit returns`() = offMain {
        val thread = handlerThread()
        val scope = CoroutineScope(Handler(thread.looper).asCoroutineDispatcher())
        val connection = signal.connect(scope, BLOCKING_QUEUED) { log += it }
        signal.emit(1)
        thread.looper.settle()
        thread.quitAndJoin()
        runCatching { signal.emit(2) }.onFailure { if (it !is DeliveryException) throw it }
        assertLog(1)
        scope.cancel()
        assertFalse(connection.isConnected)
    }

    @Test
    fun `a background handler's dispatcher is not Main`() = offMain {
        val loop = Handler(handlerThread().looper).asCoroutineDispatcher("background").asLoop()
        assertNotSame(Dispatchers.Main.asLoop(), loop)
        assertFalse("$loop", "Main" in "$loop")
        assertFalse(mainLooper.call { loop.isCurrent })
    }

    @Test
    fun `the loop of a thread that has quit is collected`() {
        fun useAndQuit(makeLoop: (Looper) -> Loop): WeakReference<Loop> {
            val thread = handlerThread()
            val loop = makeLoop(thread.looper)
            SignalObject(loop).use { it.invokeAndWait {} }
            thread.quitAndJoin()
            return WeakReference(loop)
        }
        for (loop in waysToMakeALoop.map(::useAndQuit)) assertCollected { loop.get() == null }
    }
}

package looper

import android.os.Handler
import android.os.Looper
import dev.signals.ConnectionType
import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.ConnectionType.DIRECT
import dev.signals.ConnectionType.QUEUED
import dev.signals.MutableSignal
import dev.signals.Overflow
import dev.signals.SignalObject
import dev.signals.coroutines.*
import dev.signals.loop.DeadlockException
import dev.signals.loop.DeliveryException
import dev.signals.loop.EventLoop
import dev.signals.loop.Loop
import java.util.concurrent.CountDownLatch
import kotlin.time.Duration.Companion.milliseconds
import kotlinx.coroutines.*
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.android.asCoroutineDispatcher
import org.junit.After
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertSame
import org.junit.Assert.assertThrows
import org.junit.Assert.assertTrue
import org.junit.Test

class MainDispatcherTest : DeliveryRules() {
    override val looper: Looper by lazy { mainLooper }
    override val dispatcher by lazy { Dispatchers.Main }
}

class MainImmediateTest : DeliveryRules() {
    override val looper: Looper by lazy { mainLooper }
    override val dispatcher by lazy { Dispatchers.Main.immediate }
}

class HandlerThreadDispatcherTest : DeliveryRules() {
    override val looper: Looper by lazy { handlerThread().looper }
    override val dispatcher by lazy { Handler(looper).asCoroutineDispatcher("background") }
}

class HandlerThreadLoopTest : DeliveryRules() {
    override val looper: Looper by lazy { handlerThread().looper }
    override val loop: Loop by lazy { Loop.of("background", Handler(looper)::post, looper.thread) }
    override val dispatcher by lazy { loop.asDispatcher() }
}

/** The rules of docs/contract.md, by their numbers, for a receiver on a looper. */
abstract class DeliveryRules : LooperFixture() {
    protected abstract val looper: Looper
    protected abstract val dispatcher: CoroutineDispatcher
    protected open val loop: Loop by lazy { dispatcher.asLoop() }

    private val sender = SignalObject()
    private val signal = MutableSignal<Int?>(sender)
    private val receiver by lazy { SignalObject(loop) }
    private val scope by lazy { CoroutineScope(dispatcher + CoroutineExceptionHandler { _, e -> log += e.message }) }

    // The loop of Main is shared by all tests.
    @After
    fun restoreLoop() {
        scope.cancel()
        loop.setErrorHandler(null)
        loop.setMaxPending(10_000_000)
    }

    private fun logCalls(type: ConnectionType) = signal.connect(receiver, type) { log += it }

    private fun assertDelivered(vararg expected: Any?) {
        looper.settle()
        assertLog(*expected)
    }

    @Test
    fun `1 slots run in order, and a nested emit finishes first`() = offMain {
        signal.connect(receiver) {
            log += "a$it"
            if (it == 1) signal.emit(2)
        }
        signal.connect(receiver) { log += "b$it" }
        looper.call { signal.emit(1) }
        assertLog("a1", "a2", "b2", "b1")
    }

    @Test
    fun `2 and 4 each thread's calls arrive once and in order, while others connect`() = offMain {
        val seen = mutableListOf<Int>()
        val other = MutableSignal<Int?>()
        for (each in listOf(signal, other)) each.connect(receiver, QUEUED) { seen += it!! }
        val emitters =
            List(3) { thread ->
                inBackground { repeat(500) { (if (it % 2 == 0) signal else other).emit(thread * 500 + it) } }
            }
        repeat(200) { signal.connect(receiver) {}.disconnect() }
        emitters.forEach { it.result() }
        looper.settle()
        assertEquals((0 until 1500).toList(), seen.sortedBy { it / 500 })
    }

    @Test
    fun `3 each type runs its slot on the right thread`() = offMain {
        for (type in ConnectionType.entries) signal.connect(receiver, type) { log += type to looper.isCurrentThread }
        signal.emit(1)
        looper.settle()
        assertEquals(ConnectionType.entries.map { it to (it != DIRECT) }.toSet(), log.toSet())
    }

    @Test
    fun `3 on the looper, an auto slot is direct and a queued one is not`() = offMain {
        signal.connect(receiver, QUEUED) { log += "queued" }
        signal.connect(receiver) { log += "auto" }
        looper.call {
            signal.emit(1)
            log += "returned"
        }
        assertDelivered("auto", "returned", "queued")
    }

    @Test
    fun `4 calls keep their order with the looper's other messages`() = offMain {
        logCalls(QUEUED)
        looper.whileBusy {
            signal.emit(1)
            Handler(looper).post { log += "message" }
            signal.emit(2)
        }
        assertDelivered(1, "message", 2)
    }

    @Test
    fun `4 a blocking emit returns after the slot`() = offMain {
        logCalls(BLOCKING_QUEUED)
        signal.emit(1)
        assertLog(1)
    }

    @Test
    fun `5 values may be null, or copied`() = offMain {
        logCalls(QUEUED)
        signal.connect(receiver, connectOptions(QUEUED).copying<Int> { 7 }) { log += it }
        signal.emit(1)
        looper.settle()
        MutableSignal<Int?>().apply { connect(receiver, QUEUED) { log += it } }.emit(null)
        assertDelivered(1, 7, null)
    }

    @Test
    fun `6 and 7 a single-shot's one call arrives`() = offMain {
        val once = connectOptions(singleShot = true, unique = true, key = "once")
        repeat(2) { signal.connect(receiver, once) { log += it } }
        looper.whileBusy { listOf(1, 2).forEach(signal::emit) }
        assertDelivered(1)
    }

    @Test
    fun `7 a disconnect or the receiver's closing cancels queued calls, and the sender's does not`() = offMain {
        val closing = SignalObject(loop)
        val connection = signal.connect(receiver) { log += "disconnected" }
        signal.connect(closing) { log += "closed" }
        logCalls(QUEUED)
        looper.whileBusy {
            signal.emit(1)
            connection.disconnect()
            closing.close()
            sender.close()
        }
        assertDelivered(1)
    }

    @Test
    fun `8 closeLater waits behind queued calls`() = offMain {
        logCalls(QUEUED)
        receiver.destroyed().connect { log += "destroyed" }
        looper.whileBusy {
            signal.emit(1)
            receiver.closeLater()
            signal.emit(2)
        }
        assertDelivered(1, "destroyed")
    }

    @Test
    fun `9 a weak connection ends with its receiver`() = offMain {
        fun connectAndCall() {
            val dropped = SignalObject(loop)
            signal.connect(dropped, connectOptions(weak = true)) { log += dropped.isClosed }
            signal.emit(1)
            assertDelivered(false)
            dropped.setObjectName("reachable until here")
        }
        connectAndCall()
        assertCollected {
            signal.emit(2)
            looper.settle()
            signal.connectionCount() == 0
        }
    }

    @Test
    fun `10 queued calls move with their receiver`() = offMain {
        EventLoop.start("new").use { target ->
            signal.connect(receiver, QUEUED) { log += it to target.isCurrent }
            looper.call {
                listOf(1, 2).forEach(signal::emit)
                receiver.moveTo(target)
            }
            signal.emit(3)
            receiver.invokeAndWait { receiver.moveTo(loop) }
            signal.emit(4)
        }
        assertDelivered(1 to true, 2 to true, 3 to true, 4 to false)
    }

    @Test
    fun `11 a queued slot's exception goes to the handler, and a blocking one's to the emitter`() = offMain {
        loop.setErrorHandler { failure, _ -> log += failure.message }
        val failure = IllegalStateException("blocking")
        signal.connect(receiver, QUEUED) { error("queued") }
        signal.connect(receiver, BLOCKING_QUEUED) { throw failure }
        logCalls(QUEUED)
        assertSame(failure, assertThrows(IllegalStateException::class.java) { signal.emit(1) })
        assertDelivered("queued", 1)
    }

    @Test
    fun `12 a blocking call to the caller's own looper, or round a cycle, throws`() = offMain {
        logCalls(BLOCKING_QUEUED)
        assertThrows(DeadlockException::class.java) { looper.call { signal.emit(1) } }
        EventLoop.start("other").use { other ->
            assertThrows(DeadlockException::class.java) {
                looper.call { SignalObject(other).invokeAndWait { signal.emit(2) } }
            }
        }
        assertDelivered()
    }

    @Test
    fun `12 a call that is interrupted never runs`() = offMain {
        logCalls(BLOCKING_QUEUED)
        looper.whileBusy {
            Thread.currentThread().interrupt()
            assertThrows(DeliveryException::class.java) { signal.emit(1) }
            assertTrue(Thread.interrupted())
        }
        assertDelivered()
    }

    @Test
    fun `12 a call to a busy looper times out, and never runs`() = offMain {
        signal.connect(receiver, connectOptions(BLOCKING_QUEUED, timeout = 20.milliseconds)) { log += it }
        looper.whileBusy { assertThrows(DeliveryException::class.java) { signal.emit(1) } }
        assertDelivered()
    }

    @Test
    fun `13 dropped values are counted`() = offMain {
        val latest = signal.connect(receiver, connectOptions(conflated = true)) { log += it }
        val first =
            signal.connect(receiver, connectOptions(capacity = 1, overflow = Overflow.DROP_NEWEST)) { log += it }
        looper.whileBusy { (1..5).forEach(signal::emit) }
        assertDelivered(5, 1)
        assertEquals(listOf(4L, 4L), listOf(latest.droppedCount(), first.droppedCount()))
    }

    @Test
    fun `14 a full loop refuses the next call`() = offMain {
        loop.setMaxPending(2)
        logCalls(QUEUED)
        looper.whileBusy {
            listOf(1, 2).forEach(signal::emit)
            assertThrows(DeliveryException::class.java) { signal.emit(3) }
        }
        assertDelivered(1, 2)
    }

    @Test
    fun `15 a flow loses nothing, and completes when its sender closes`() = offMain {
        val collector = looper.call {
            scope.launch(start = UNDISPATCHED) { signal.asFlow().collect { log += it to looper.isCurrentThread } }
        }
        repeat(300, signal::emit)
        sender.close()
        runBlocking { collector.join() }
        assertEquals(List(300) { it to true }, log.toList())
    }

    @Test
    fun `16 a suspending slot runs in order, outlives a failure and ends with its scope`() = offMain {
        val done = CountDownLatch(1)
        val connection =
            signal.connect(scope) {
                yield()
                check(it != 2) { "failed" }
                log += it to looper.isCurrentThread
                if (it == 3) done.countDown()
            }
        (1..3).forEach(signal::emit)
        done.pass()
        assertLog(1 to true, "failed", 3 to true)
        scope.cancel()
        assertFalse(connection.isConnected)
    }

    @Test
    fun `17 a suspending emit may call its own looper, and a plain one may not`() = offMain {
        signal.connect(scope, BLOCKING_QUEUED) { log += it }
        logCalls(BLOCKING_QUEUED)
        runBlocking(dispatcher) { signal.emitSuspending(1) }
        assertThrows(DeadlockException::class.java) { looper.call { signal.emit(2) } }
        assertDelivered(1, 1)
    }
}

/** Runs the collector until [isGone]. */
fun assertCollected(isGone: () -> Boolean) =
    assertTrue(
        "It is still reachable",
        (1..50).any {
            System.gc()
            isGone()
        },
    )

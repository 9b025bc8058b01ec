package dev.signals.coroutines

import dev.signals.Connection
import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.LoopThread
import dev.signals.MutableQuery
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.loop.DeadlockException
import dev.signals.loop.DeliveryException
import dev.signals.loop.EventLoop
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.concurrent.CountDownLatch
import java.util.concurrent.atomic.AtomicInteger
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext

class SuspendingSpec :
    FunSpec({
        virtual("a query gathers the answers of plain and suspending slots") {
            val query = MutableQuery<Int, String?>()
            var asked = 0
            query.connect { "direct $it" }
            query.connect(backgroundScope) { delay(5).let { _ -> "suspending $it" } }
            query.connect(SignalObject(dispatcher.asLoop()), BLOCKING_QUEUED) { null.also { asked++ } }
            query.askAllSuspending(1) shouldBe listOf("direct 1", "suspending 1", null)
            query.askLastSuspending(2) shouldBe null
            query.askFirstSuspending(3) { it?.startsWith("s") == true } shouldBe "suspending 3"
            asked shouldBe 2
        }

        virtual("an answering slot's failure and its wait for itself reach the asker") {
            val query = MutableQuery<Int, Int>()
            query.connect(backgroundScope) { if (it == 0) throw Boom() else query.askAllSuspending(0).sum() }
            shouldThrow<Boom> { query.askAllSuspending(0) }
            shouldThrow<DeadlockException> { query.askAllSuspending(1) }
        }

        real("a call on an object's loop returns its result, from that loop too") {
            EventLoop.start("worker").use { loop ->
                val worker = SignalObject(loop)
                worker.invokeSuspending { loop.isCurrent } shouldBe true
                withContext(loop.asDispatcher()) { worker.invokeSuspending<String?> { null } } shouldBe null
                shouldThrow<Boom> { worker.invokeSuspending { throw Boom() } }
                worker.close()
                shouldThrow<DeliveryException> { worker.invokeSuspending {} }
            }
        }

        real("a call that times out or is cancelled never runs") {
            EventLoop.start("worker").use { loop ->
                val worker = SignalObject(loop)
                val runs = AtomicInteger()
                val stall = loop.stall()
                shouldThrow<DeliveryException> { worker.invokeSuspending(1.milliseconds, runs::incrementAndGet) }
                launch(start = UNDISPATCHED) { worker.invokeSuspending { runs.incrementAndGet() } }.cancel(null)
                stall.countDown()
                worker.invokeSuspending { runs.get() } shouldBe 0
                shouldThrow<IllegalArgumentException> { worker.invokeSuspending((-1).seconds) {} }.message shouldContain
                    "timeout"
            }
        }

        virtual("a disconnect waits for every running call") {
            val signal = MutableSignal<Long>()
            val connection = signal.connect(this, mode = SlotMode.concurrent(2)) { delay(it) }
            listOf(10L, 30L, 500L).forEach(signal::emit)
            runCurrent()
            connection.disconnectSuspending()
            currentTime shouldBe 30
        }

        virtual("a slot may disconnect itself") {
            val signal = MutableSignal0()
            lateinit var connection: Connection
            connection = signal.connect(this, BLOCKING_QUEUED) { connection.disconnectSuspending() }
            signal.emitSuspending()
            connection.isConnected shouldBe false
        }

        real("a disconnect waits for a plain slot on another loop") {
            EventLoop.start("worker").use { loop ->
                val signal = MutableSignal0()
                val started = CountDownLatch(1)
                val finish = CountDownLatch(1)
                val connection =
                    signal.connect(SignalObject(loop)) {
                        started.countDown()
                        finish.pass()
                    }
                signal.emit()
                started.pass()
                val waiter = launch(start = UNDISPATCHED) { connection.disconnectSuspending() }
                waiter.isActive shouldBe true
                finish.countDown()
                waiter.join()
            }
        }

        real("closing a loop waits for its accepted calls, and blocks no thread") {
            val loop = EventLoop.start("worker")
            val runs = AtomicInteger()
            val stall = loop.stall()
            loop.execute { runs.incrementAndGet() }
            launch { stall.countDown() }
            loop.closeSuspending()
            runs.get() shouldBe 1
        }

        real("a loop may be closed from a coroutine on it") {
            val loop = EventLoop.start("worker")
            withContext(loop.asDispatcher()) { loop.closeSuspending() }
            loop.isClosed shouldBe true
        }

        real("a loop thread can be joined") {
            LoopThread("worker").use { thread ->
                thread.start()
                launch { thread.quit() }
                thread.joinSuspending()
                thread.isRunning shouldBe false
            }
        }
    })

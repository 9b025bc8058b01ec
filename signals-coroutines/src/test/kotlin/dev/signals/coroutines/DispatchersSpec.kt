package dev.signals.coroutines

import dev.signals.ConnectionType
import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.LoopThread
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.loop.DeliveryException
import dev.signals.loop.EventLoop
import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CountDownLatch
import java.util.concurrent.Executors
import java.util.concurrent.FutureTask
import java.util.concurrent.TimeUnit
import javax.swing.SwingUtilities
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.MainCoroutineDispatcher
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.isActive
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.UnconfinedTestDispatcher
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield

class DispatchersSpec :
    FunSpec({
        val dispatchers =
            mapOf<String, CoroutineScope.() -> CoroutineDispatcher>(
                "Default" to { Dispatchers.Default },
                "IO" to { Dispatchers.IO },
                "a limited one" to { Dispatchers.IO.limited(3) },
                "Main" to { Dispatchers.Main },
                "Main.immediate" to { Dispatchers.Main.immediate },
                "that of runBlocking" to { dispatcher },
            )
        for ((name, choose) in dispatchers) {
            real("$name makes a loop, which runs calls in order") {
                val chosen = choose()
                val loop = chosen.asLoop()
                val sharedPool = chosen === Dispatchers.Default || chosen === Dispatchers.IO
                (chosen.asLoop() === loop) shouldBe !sharedPool
                loop.asDispatcher().asLoop() shouldBeSameInstanceAs loop
                val signal = MutableSignal<Int>()
                val seen = mutableListOf<Int>()
                signal.connect(SignalObject(loop)) { if (Loop.current() === loop) seen += it }
                repeat(1000, signal::emit)
                loop.drain()
                seen shouldBe List(1000) { it }
            }

            real("on $name a queued call never runs inline, nor from an unconfined emitter") {
                val loop = choose().asLoop()
                val signal = MutableSignal0()
                val emitting = ThreadLocal.withInitial { false }
                val inline = mutableListOf<Boolean>()
                signal.connect(SignalObject(loop), ConnectionType.QUEUED) { inline += emitting.get() }
                for (from in listOf(choose(), Dispatchers.Unconfined)) {
                    withContext(choose()) {
                        withContext(from) {
                            emitting.set(true)
                            signal.emit()
                            emitting.set(false)
                        }
                    }
                }
                loop.drain()
                inline shouldBe listOf(false, false)
            }
        }

        real("all code on the main thread is on the loop of Main") {
            val loop = Dispatchers.Main.asLoop()
            Dispatchers.Main.immediate.asLoop() shouldBeSameInstanceAs loop
            loop.isCurrent shouldBe false
            SwingUtilities.invokeAndWait { SignalObject().loop() shouldBe loop }
        }

        real("a slot or a collector on Main.immediate does not run inside the emit") {
            val signal = MutableSignal<Int>()
            val seen = mutableListOf<Int>()
            withContext(Dispatchers.Main.immediate) {
                val collector = launch(start = UNDISPATCHED) { seen += signal.asFlow().first() }
                signal.connect(this, connectOptions(singleShot = true)) { seen += it }
                yield()
                SwingUtilities.invokeLater { // Outside any coroutine, where a resumed one would run at once.
                    signal.emit(1)
                    seen += 0
                }
                collector.join()
            }
            seen shouldBe listOf(0, 1, 1)
        }

        real("a missing Main fails at once, and leaves other loops alone") {
            val missing =
                object : MainCoroutineDispatcher() {
                    override val immediate
                        get() = this

                    override fun isDispatchNeeded(context: CoroutineContext): Boolean = throw Boom()

                    override fun dispatch(context: CoroutineContext, block: Runnable) = throw Boom()

                    override fun toString() = "missing"
                }
            shouldThrow<Boom> { missing.asLoop() }
            Loop.current() shouldBe null
        }

        virtual("unconfined dispatchers are refused, with the mend") {
            for (unconfined in listOf(Dispatchers.Unconfined, UnconfinedTestDispatcher(testScheduler))) {
                shouldThrow<IllegalArgumentException> { unconfined.asLoop() }.message shouldContain
                    "StandardTestDispatcher"
            }
        }

        real("the loop of a closed executor reports calls, and runs none elsewhere") {
            val pool = Executors.newSingleThreadExecutor().asCoroutineDispatcher()
            val receiver = SignalObject(pool.asLoop())
            val failures = Failures().apply { watch(pool.asLoop()) }
            val signal = MutableSignal0()
            signal.connect(receiver) { throw Boom() }
            pool.close()
            signal.emit()
            failures.single().shouldBeInstanceOf<DeliveryException>()
            shouldThrow<DeliveryException> { receiver.invokeSuspending {} }
        }

        real("a coroutine on a loop is on it after delay too, so auto connections are direct") {
            EventLoop.start("worker").use { loop ->
                loop.asDispatcher() shouldBe loop.asDispatcher()
                val signal = MutableSignal0()
                var calls = 0
                signal.connect(SignalObject(loop)) { calls++ }
                withContext(loop.asDispatcher()) {
                    delay(1)
                    signal.emit()
                    calls shouldBe 1
                }
            }
        }

        real("a coroutine whose loop has closed is cancelled with the cause, and ends") {
            val loop = EventLoop.start("worker")
            val resume = CompletableDeferred<Unit>()
            val waiting = async(loop.asDispatcher()) { resume.await() }
            loop.closeSuspending()
            resume.complete(Unit)
            shouldThrow<CancellationException> { waiting.await() }.message shouldContain "is closed"
        }

        real("a blocking call to a suspending slot fails when its thread stops, before or during the call") {
            LoopThread("worker").use { thread ->
                val signal = MutableSignal0()
                withScope(thread.eventLoop().asDispatcher()) { scope ->
                    signal.connect(scope, BLOCKING_QUEUED) {
                        thread.quit()
                        awaitCancellation()
                    }
                    shouldThrow<DeliveryException> { signal.emit() }.message shouldContain "not running"
                    thread.start()
                    shouldThrow<DeliveryException> { signal.emitSuspending() }.message shouldContain "not running"
                }
            }
        }

        real("a suspending slot whose pool has discarded it frees its emitter") {
            val pool = Executors.newSingleThreadExecutor()
            pool.execute(FutureTask { CountDownLatch(1).await() })
            val signal = MutableSignal0()
            val connection = signal.connect(CoroutineScope(Loop.serial(pool).asDispatcher()), BLOCKING_QUEUED) {}
            pool.shutdownNow()
            signal.emitSuspending()
            connection.isConnected shouldBe false
        }

        real("a latest slot frees the next emitter if its loop closes while the call before is ending") {
            val loop = EventLoop.start("worker")
            val signal = MutableSignal0()
            val mayEnd = CompletableDeferred<Unit>()
            signal.connect(CoroutineScope(loop.asDispatcher()), BLOCKING_QUEUED, SlotMode.Latest) {
                withContext(NonCancellable + Dispatchers.Default) { mayEnd.await() }
            }
            val emits =
                List(2) {
                    launch(start = CoroutineStart.UNDISPATCHED) { signal.emitSuspending() }.also { loop.drain() }
                }
            loop.closeSuspending()
            mayEnd.complete(Unit)
            emits.forEach { it.join() }
            emits.none { it.isCancelled } shouldBe true
        }

        real("making an object's scope holds no lock while it asks a user's loop for its clock") {
            lateinit var owner: SignalObject
            val asked = mutableListOf<Any>()
            val loop =
                object : Loop {
                    override fun execute(task: Runnable) = error("Nothing is posted")

                    override fun isCurrent() = false

                    override fun clock(): LoopClock {
                        asked += CompletableFuture.supplyAsync { owner.destroyed() }.get(20, TimeUnit.SECONDS)
                        return LoopClock.system()
                    }
                }
            owner = SignalObject(loop)
            owner.scope.isActive shouldBe true
            asked.single() shouldBeSameInstanceAs owner.destroyed()
        }

        real("an object's scope follows a move, and is cancelled by the close") {
            EventLoop.start("first").use { first ->
                EventLoop.start("second").use { second ->
                    val worker = SignalObject(first)
                    worker.scope shouldBeSameInstanceAs worker.scope
                    val loops =
                        worker.scope.async {
                            val before = Loop.current()
                            worker.moveTo(second)
                            yield()
                            listOf(before, Loop.current())
                        }
                    loops.await() shouldBe listOf(first, second)
                    val waiting = worker.scope.launch { awaitCancellation() }
                    val connection = MutableSignal0().connect(worker.scope) {}
                    worker.close()
                    connection.isConnected shouldBe false
                    waiting.join()
                    SignalObject(first).apply { close() }.scope.isActive shouldBe false
                }
            }
        }

        virtual("failures in an object's scope go to the loop's handler, which is told the connection") {
            val loop = dispatcher.asLoop()
            val sources = mutableListOf<Any>()
            loop.setErrorHandler { _, source -> sources += source }
            SignalObject(loop).use { worker ->
                val job = worker.scope.launch { throw Boom() }
                val signal = MutableSignal0()
                val connection = signal.connect(worker.scope) { throw Boom() }
                signal.emit()
                runCurrent()
                sources shouldBe listOf(job, connection)
                worker.scope.isActive shouldBe true
            }
        }

        virtual("an object with no loop has no scope, and is told how to get one") {
            shouldThrow<DeliveryException> { SignalObject().scope }.message shouldContain "moveTo"
        }
    })

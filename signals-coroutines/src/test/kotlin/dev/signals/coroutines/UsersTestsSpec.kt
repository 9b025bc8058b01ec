package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.ConnectionType.QUEUED
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.loop.DeadlockException
import dev.signals.loop.EventLoop
import dev.signals.loop.Loop
import dev.signals.spi.TimeSource
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.time.Duration
import java.util.concurrent.atomic.AtomicInteger
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.MainScope
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.UnconfinedTestDispatcher
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.resetMain
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.test.setMain
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout

/** A user's test behaves as the program does, under `runTest` and `Dispatchers.setMain`. */
class UsersTestsSpec :
    FunSpec({
        val virtualMains =
            mapOf<String, (HomeThread) -> CoroutineDispatcher>(
                "a standard" to { StandardTestDispatcher() },
                "an unconfined" to { UnconfinedTestDispatcher() },
            )
        for ((name, make) in virtualMains + ("a real" to { it.asCoroutineDispatcher() })) {
            fun mainTest(body: suspend TestScope.() -> Unit) =
                HomeThread().use { withMain(make(it)) { runTest(testBody = body) } }

            plain("$name Main is one loop, on which an auto call is direct and a queued one is not") {
                mainTest {
                    val loop = Dispatchers.Main.asLoop()
                    Dispatchers.Main.immediate.asLoop() shouldBeSameInstanceAs loop
                    val signal = MutableSignal0()
                    val log = mutableListOf<String>()
                    signal.connect(SignalObject(loop), QUEUED) { log += "queued" }
                    signal.connect(SignalObject(loop)) { log += "auto" }
                    withContext(Dispatchers.Main) {
                        SignalObject().loop() shouldBeSameInstanceAs loop
                        signal.emit()
                        log += "emitted"
                    }
                    loop.drain()
                    log shouldBe listOf("auto", "emitted", "queued")
                }
            }

            plain("$name Main takes a blocking call from a worker, and refuses one from itself") {
                mainTest {
                    val (receiver, thread) =
                        withContext(Dispatchers.IO) {
                            SignalObject(Dispatchers.Main.asLoop()).let {
                                it to it.invokeAndWait(Thread::currentThread)
                            }
                        }
                    receiver.invokeSuspending {
                        Thread.currentThread() shouldBe thread
                        shouldThrow<DeadlockException> { receiver.invokeAndWait {} }
                    }
                }
            }

            plain("$name Main leaves nothing to the next test, and an object that outlives its test still works") {
                val signal = MutableSignal<String>()
                val log = mutableListOf<String>()
                lateinit var survivor: SignalObject
                withMain(StandardTestDispatcher()) {
                    survivor = SignalObject(Dispatchers.Main.asLoop())
                    Dispatchers.Main.asLoop().setMaxPending(5)
                    signal.connect(survivor, QUEUED) { log += it }
                    signal.emit("left over")
                }
                mainTest {
                    repeat(10) { Dispatchers.Main.asLoop().execute {} }
                    Dispatchers.Main.asLoop().drain()
                    log.shouldBeEmpty()
                    signal.emit("next")
                    survivor.invokeSuspending { log.last() } shouldBe "next"
                }
                Loop.current() shouldBe null
            }
        }

        for ((name, make) in virtualMains) {
            plain("$name Main is known inside the very task that first asks for its loop, and has virtual time") {
                withMain(make(HomeThread())) {
                    runTest {
                        val timer =
                            withContext(Dispatchers.Main) {
                                SignalTimer(Dispatchers.Main.asLoop().apply { isCurrent shouldBe true })
                            }
                        timer.start(Duration.ofSeconds(60))
                        delay(130.seconds)
                        (Dispatchers.Main.asLoop().clock() as TimeSource).nanoTime() shouldBe
                            130.seconds.inWholeNanoseconds
                        timer.timeout().await()
                        currentTime shouldBe 180_000
                        timer.close()
                    }
                }
            }
        }

        plain("with an unconfined Main, a test needs no runTest") {
            for (main in listOf(UnconfinedTestDispatcher(), Dispatchers.Unconfined)) {
                withMain(main) {
                    val signal = MutableSignal0()
                    var calls = 0
                    signal.connect(SignalObject(Dispatchers.Main.asLoop())) { calls++ }
                    signal.connect(MainScope(), BLOCKING_QUEUED) { calls++ }
                    signal.emit()
                    calls shouldBe 2
                }
            }
        }

        plain("a real Main raises no false deadlock on the thread of runTest, and a pool runs one call at a time") {
            HomeThread().use { home ->
                withMain(home.asCoroutineDispatcher()) {
                    runTest { SignalObject(Dispatchers.Main.asLoop()).invokeAndWait { home.isCurrent } shouldBe true }
                }
            }
            withMain(Dispatchers.Default) {
                val loop = Dispatchers.Main.asLoop()
                val next = AtomicInteger()
                val inOrder = AtomicInteger()
                repeat(2000) { number ->
                    loop.execute { if (next.getAndIncrement() == number) inOrder.incrementAndGet() }
                }
                SignalObject(loop).invokeAndWait { inOrder.get() } shouldBe 2000
            }
        }

        val failing =
            mapOf<String, TestScope.(MutableSignal0) -> Unit>(
                "a suspending slot" to { it.connect(MainScope()) { throw Boom() } },
                "a suspending slot in the test's scope" to { it.connect(backgroundScope) { throw Boom() } },
                "a slot on Main" to { it.connect(SignalObject(Dispatchers.Main.asLoop()), QUEUED) { throw Boom() } },
                "a slot on a test dispatcher" to { it.connect(SignalObject(dispatcher.asLoop())) { throw Boom() } },
                "a slot in an object's scope" to
                    {
                        it.connect(SignalObject(dispatcher.asLoop()).scope) { throw Boom() }
                    },
                "a coroutine in an object's scope" to
                    {
                        SignalObject(dispatcher.asLoop()).scope.launch { throw Boom() }
                    },
                "a coroutine of an object on a thread" to
                    {
                        EventLoop.start("worker").use { SignalObject(it).scope.launch { throw Boom() } }
                    },
            )
        for ((name, arrange) in failing) {
            plain("$name that throws fails runTest") {
                withMain(StandardTestDispatcher()) {
                    shouldThrow<Boom> {
                        runTest {
                            MutableSignal0().also { arrange(it) }.emit()
                            runCurrent()
                        }
                    }
                }
            }
        }

        plain("a timeout inside a slot fails runTest too") {
            withMain(StandardTestDispatcher()) {
                val failure =
                    shouldThrow<RuntimeException> {
                        runTest {
                            MutableSignal0()
                                .apply { connect(MainScope()) { withTimeout(5) { awaitCancellation() } } }
                                .emit()
                            advanceUntilIdle()
                        }
                    }
                failure.cause.shouldBeInstanceOf<TimeoutCancellationException>()
            }
        }

        plain("a blocking call to an object made before runTest throws, and does not hang") {
            val dispatcher = StandardTestDispatcher()
            val fixtures =
                HomeThread().use {
                    it.call { listOf(dispatcher, dispatcher.limited(1, "view")).map { SignalObject(it.asLoop()) } }
                }
            runTest(dispatcher) { fixtures.forEach { shouldThrow<DeadlockException> { it.invokeAndWait {} } } }
        }

        virtual("any view of a test dispatcher has its virtual time") {
            val base = StandardTestDispatcher(testScheduler)
            val views =
                listOf(base.limited(1, "db"), base.limited(2, "outer").limited(5, "inner"), base.limited(3).limited(1))
            val signal = MutableSignal<Int>()
            val options = connectOptions(debounce = 60.seconds)
            val times = mutableListOf<Long>()
            withScope { scope ->
                for (view in views) {
                    signal.connect(SignalObject(view.asLoop()), options) { times += currentTime }
                    scope.launch(view, UNDISPATCHED) { signal.asFlow(options).collect { times += currentTime } }
                }
                signal.emit(1)
                advanceUntilIdle()
            }
            times shouldBe List(6) { 60_000L }
        }
    })

fun <T> withMain(replacement: CoroutineDispatcher, body: () -> T): T {
    Dispatchers.setMain(replacement)
    try {
        return body()
    } finally {
        Dispatchers.resetMain()
    }
}

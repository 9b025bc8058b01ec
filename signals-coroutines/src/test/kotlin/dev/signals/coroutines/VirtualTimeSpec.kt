package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.loop.DeadlockException
import dev.signals.loop.DeliveryException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.util.concurrent.CountDownLatch
import java.util.concurrent.Executors
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds
import kotlin.time.toJavaDuration
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.resetMain
import kotlinx.coroutines.test.setMain
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull

class VirtualTimeSpec :
    FunSpec({
        virtual("a timer ticks in virtual time") {
            SignalTimer(dispatcher.asLoop()).use { timer ->
                val ticks = mutableListOf<Long>()
                timer.timeout().connect { ticks += currentTime }
                timer.start(60.seconds.toJavaDuration())
                delay(200.seconds)
                ticks shouldBe listOf(60_000L, 120_000L, 180_000L)
            }
        }

        for ((options, expected) in
            listOf(
                connectOptions(debounce = 100.seconds) to listOf(2 to 160L),
                connectOptions(throttle = 100.seconds) to listOf(0 to 0L, 2 to 100L),
            )) {
            virtual("$options follows it in a loop's slot, a suspending slot and a flow") {
                val signal = MutableSignal<Int>()
                val seen = List(4) { mutableListOf<Pair<Int, Long>>() }
                fun note(at: Int, value: Int) {
                    seen[at] += value to currentTime / 1000
                }
                withScope { scope ->
                    signal.connect(SignalObject(dispatcher.asLoop()), options) { note(0, it) }
                    signal.connect(scope, options) { note(1, it) }
                    scope.launch(start = UNDISPATCHED) { signal.asFlow(options).collect { note(2, it) } }
                    scope.launch(dispatcher.limited(1), UNDISPATCHED) {
                        signal.asFlow(options).collect { note(3, it) }
                    }
                    repeat(3) {
                        signal.emit(it)
                        delay(30.seconds)
                    }
                    delay(500.seconds)
                }
                seen shouldBe List(4) { expected }
            }
        }

        virtual("a connection's timeout follows it") {
            val signal = MutableSignal0()
            signal.connect(backgroundScope, connectOptions(BLOCKING_QUEUED, timeout = 90.seconds)) {
                awaitCancellation()
            }
            shouldThrow<DeliveryException> { signal.emitSuspending() }
            currentTime shouldBe 90_000
        }

        virtual("delay and withTimeout follow it on a loop's dispatcher, and resume on the loop") {
            val loop = dispatcher.asLoop()
            withContext(loop.asDispatcher()) {
                delay(100.seconds)
                currentTime to loop.isCurrent shouldBe (100_000L to true)
                withTimeoutOrNull(200.seconds) { awaitCancellation() }
                currentTime to loop.isCurrent shouldBe (300_000L to true)
            }
            loop.asDispatcher() shouldBe loop.asDispatcher()
            loop.asDispatcher().asLoop() shouldBeSameInstanceAs loop
        }

        virtual("an object's scope follows it across a move, and leaves no alarm when the object closes") {
            val owner = SignalObject(dispatcher.asLoop())
            val next = StandardTestDispatcher(testScheduler).asLoop()
            val ticks = mutableListOf<Pair<Long, Boolean>>()
            val ticking =
                owner.scope.launch {
                    while (true) {
                        delay(60.seconds)
                        ticks += currentTime to next.isCurrent
                    }
                }
            delay(90.seconds)
            owner.invokeSuspending { owner.moveTo(next) }
            delay(60.seconds)
            owner.close()
            testScheduler.advanceUntilIdle()
            ticks shouldBe listOf(60_000L to false, 120_000L to true)
            ticking.isCompleted shouldBe true
            currentTime shouldBe 150_000
        }

        virtual("a slot in an object's scope follows it, and a blocking emit from that loop is refused") {
            SignalObject(dispatcher.asLoop()).use { owner ->
                val signal = MutableSignal0()
                signal.connect(owner.scope, BLOCKING_QUEUED) { delay(100.seconds) }
                signal.emitSuspending()
                currentTime shouldBe 100_000
                shouldThrow<DeadlockException> { owner.invokeSuspending { signal.emit() } }
            }
        }

        virtual("a replaced Main has it too, and the real one is back afterwards") {
            val real = Dispatchers.Main.asLoop()
            Dispatchers.setMain(StandardTestDispatcher(testScheduler))
            try {
                SignalTimer(Dispatchers.Main.immediate.asLoop()).use { timer ->
                    timer.timeout().awaitAfter { timer.startOnce(90.seconds.toJavaDuration()) }
                }
                currentTime shouldBe 90_000
            } finally {
                Dispatchers.resetMain()
            }
            Dispatchers.Main.asLoop() shouldBeSameInstanceAs real
        }

        real("on a real dispatcher a timeout fires though the dispatcher's thread is stuck") {
            Executors.newSingleThreadScheduledExecutor().asCoroutineDispatcher().use { single ->
                val signal = MutableSignal0()
                val finish = CountDownLatch(1)
                withScope(single) { scope ->
                    signal.connect(scope, connectOptions(BLOCKING_QUEUED, timeout = 20.milliseconds)) { finish.pass() }
                    shouldThrow<DeliveryException> { signal.emitSuspending() }
                    finish.countDown()
                }
            }
        }
    })

package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.SignalTimer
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
                    scope.launch(dispatcher.limitedParallelism(1), UNDISPATCHED) {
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

package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.ConnectionType
import dev.signals.LoopThread
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.loop.DeliveryException
import dev.signals.loop.EventLoop
import dev.signals.testing.ManualLoop
import dev.signals.testing.SignalSpy
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.time.Duration as JavaDuration
import kotlin.time.Duration
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.toList

/** The Kotlin forms of Java members: durations, named options and `Unit` flows. */
class KotlinFormsSpec :
    FunSpec({
        test("options take Kotlin durations") {
            val auto = ConnectOptions.of(ConnectionType.AUTO)
            val second = JavaDuration.ofSeconds(1)
            auto.throttled(1.seconds).toString() shouldBe auto.throttled(second).toString()
            auto.throttledFirst(1.seconds).toString() shouldBe auto.throttledFirst(second).toString()
            auto.debounced(1.seconds).toString() shouldBe auto.debounced(second).toString()
            auto.timeout(1.seconds).toString() shouldBe auto.timeout(second).toString()
            shouldThrow<IllegalArgumentException> { auto.debounced((-1).seconds) }
        }

        test("timers and clocks take and give Kotlin durations") {
            val loop = ManualLoop()
            val parent = SignalObject(loop)
            val log = mutableListOf<String>()
            fun note(what: String) {
                log += "$what at ${loop.elapsed}"
            }
            val timer = SignalTimer(parent).apply { timeout().connect { note("tick") } }
            timer.start(4.seconds)
            parent.singleShot(1.seconds) { note("shot") }
            loop.clock().after(2.seconds) { note("after") }
            val alarm = loop.clock().every(3.seconds) { note("every") }
            loop.advance(7.seconds)
            alarm.cancel()
            timer.interval shouldBe 4.seconds
            timer.remainingTime shouldBe 1.seconds
            timer.startOnce(2.seconds)
            loop.advance(10.seconds)
            timer.start(Duration.INFINITE)
            loop.advance(10.seconds)
            log shouldBe listOf("shot at 1s", "after at 2s", "every at 3s", "tick at 4s", "every at 6s", "tick at 9s")
        }

        real("waits take Kotlin durations, an infinite one too") {
            val loop = EventLoop.start("worker")
            val worker = SignalObject(loop)
            worker.invokeAndWait(Duration.INFINITE) { 7 } shouldBe 7
            val stall = loop.stall()
            shouldThrow<DeliveryException> { worker.invokeAndWait(1.milliseconds) {} }
            loop.closeWithin(1.milliseconds) shouldBe false
            stall.countDown()
            loop.closeWithin(Duration.INFINITE) shouldBe true

            val thread = LoopThread("worker").apply { start() }
            shouldThrow<DeliveryException> { thread.join(1.milliseconds) }
            thread.closeWithin(Duration.INFINITE) shouldBe true

            val signal = MutableSignal<Int>()
            val spy = SignalSpy(signal)
            signal.emit(1)
            spy.awaitNext(1.seconds) shouldBe 1
            shouldThrow<AssertionError> { spy.awaitNth(2, 1.milliseconds) }
        }

        test("connectOptions takes a priority") {
            val signal = MutableSignal0()
            val log = mutableListOf<Int>()
            for (priority in listOf(0, -1, 5)) signal.connectWith(connectOptions(priority = priority)) {
                log += priority
            }
            signal.emit()
            log shouldBe listOf(5, 0, -1)
        }

        virtual("throttleFirst drops a second click, and excludes other flow control") {
            val clicked = MutableSignal<Int>()
            val seen = mutableListOf<Int>()
            clicked.connect(backgroundScope, connectOptions(throttleFirst = 1.seconds)) { seen += it }
            for (click in 1..4) {
                clicked.emit(click)
                delay(600.milliseconds)
            }
            delay(5.seconds)
            seen shouldBe listOf(1, 3)
            shouldThrow<IllegalArgumentException> { connectOptions(throttle = 1.seconds, throttleFirst = 1.seconds) }
                .message shouldContain "[throttle, throttleFirst]"
        }

        test("code compiled against the connectOptions of 0.1.0 still links") {
            val released =
                Class.forName("dev.signals.coroutines.OptionsKt").methods.single {
                    it.name == "connectOptions-_RHhUMg\$default"
                }
            val allDefaultButUnique = 0b111_1111_1101
            val options =
                released.invoke(
                    null,
                    null,
                    true,
                    null,
                    false,
                    false,
                    false,
                    null,
                    null,
                    null,
                    null,
                    0L,
                    allDefaultButUnique,
                    null,
                )
            options.toString() shouldBe connectOptions(unique = true).toString()
        }

        virtual("a signal of no argument is a flow of Unit") {
            val sender = SignalObject()
            val clicked = MutableSignal0(sender)
            val all = async(start = CoroutineStart.UNDISPATCHED) { clicked.asUnitFlow().toList() }
            val latest =
                async(start = CoroutineStart.UNDISPATCHED) {
                    clicked.asUnitFlow(connectOptions(conflated = true)).toList()
                }
            repeat(2) { clicked.emit() }
            sender.close()
            all.await() shouldBe listOf(Unit, Unit)
            latest.await() shouldBe listOf(Unit)
        }
    })

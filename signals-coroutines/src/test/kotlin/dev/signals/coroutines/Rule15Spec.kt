package dev.signals.coroutines

import app.cash.turbine.test
import dev.signals.ConnectOptions
import dev.signals.ConnectionType
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.MutableSignal2
import dev.signals.MutableSignal3
import dev.signals.Overflow
import dev.signals.SignalObject
import dev.signals.loop.DeadlockException
import dev.signals.loop.DeliveryException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.ints.shouldBeLessThanOrEqual
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.concurrent.atomic.AtomicInteger
import kotlin.concurrent.thread
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext

/** `asFlow()` is cold and lossless, is connected while it is collected, and completes when the sender closes. */
class Rule15Spec :
    FunSpec({
        val queued = ConnectOptions.of(ConnectionType.QUEUED)

        virtual("it is cold, and each collector has a connection from its first suspension") {
            val signal = MutableSignal<Int>()
            val flow = signal.asFlow()
            signal.emit(0)
            signal.connectionCount() shouldBe 0
            val firsts = List(2) { async(start = UNDISPATCHED) { flow.first() } }
            signal.connectionCount() shouldBe 2
            signal.emit(1)
            firsts.map { it.await() } shouldBe listOf(1, 1)
            signal.connectionCount() shouldBe 0
        }

        real("a subscription takes ten million values, and the next emit throws and names it") {
            val signal = MutableSignal<Unit>(null, "ticks")
            signal.subscribe().use {
                repeat(10_000_000) { signal.emit(Unit) }
                shouldThrow<DeliveryException> { signal.emit(Unit) }.message shouldContain
                    "the subscription to signal 'ticks' is full"
            }
        }

        virtual("it carries null, and completes after what was emitted before the close") {
            val sender = SignalObject()
            val signal = MutableSignal<Int?>(sender)
            signal.asFlow().test {
                signal.emit(null)
                signal.emit(2)
                sender.close()
                awaitItem() shouldBe null
                awaitItem() shouldBe 2
                awaitComplete()
            }
            signal.asFlow().toList() shouldBe emptyList()
        }

        virtual("every arity is a flow, and several arguments destructure") {
            val none = MutableSignal0()
            val two = MutableSignal2<String, Int?>()
            val three = MutableSignal3<Int, Int, Int>()
            val results =
                listOf(
                        none.asFlow().map { "none" },
                        two.asFlow().map { (a, b) -> a + b },
                        three.asFlow().map { (a, b, c) -> "$a$b$c" },
                    )
                    .map { async(start = UNDISPATCHED) { it.first() } }
            none.emit()
            two.emit("a", null)
            three.emit(1, 2, 3)
            results.map { it.await() } shouldBe listOf("none", "anull", "123")
        }

        real("bursts from two threads arrive whole and in order") {
            val sender = SignalObject()
            val signal = MutableSignal<Int>(sender)
            val all = async(Dispatchers.Default, UNDISPATCHED) { signal.asFlow().toList() }
            List(2) { parity -> thread { repeat(50_000) { signal.emit(it * 2 + parity) } } }.forEach { it.join() }
            sender.close()
            val (even, odd) = all.await().partition { it % 2 == 0 }
            even shouldBe List(50_000) { it * 2 }
            odd shouldBe List(50_000) { it * 2 + 1 }
        }

        virtual("cancelling or failing disconnects") {
            val signal = MutableSignal<Int>()
            launch(start = UNDISPATCHED) { signal.asFlow().collect {} }.cancel(null)
            signal.connectionCount() shouldBe 0
            val failing = async(start = UNDISPATCHED) { runCatching { signal.asFlow().collect { throw Boom() } } }
            signal.emit(1)
            shouldThrow<Boom> { failing.await().getOrThrow() }
            signal.connectionCount() shouldBe 0
        }

        virtual("a collector that is cancelled with values waiting takes no more") {
            val signal = MutableSignal<Int>()
            val seen = mutableListOf<Int>()
            val job =
                launch(start = UNDISPATCHED) {
                    signal.asFlow().collect {
                        seen += it
                        cancel()
                    }
                }
            repeat(5, signal::emit)
            job.join()
            seen shouldBe listOf(0)
        }

        real("a collector that is never idle lets its dispatcher's other work run") {
            val signal = MutableSignal<Int>()
            val busy = launch(start = UNDISPATCHED) { signal.asFlow().collect(signal::emit) }
            signal.emit(1)
            launch { busy.cancel(null) }
            busy.join()
            signal.connectionCount() shouldBe 0
        }

        for ((options, expected) in
            listOf(
                queued.conflated() to listOf(4),
                queued.bounded(2, Overflow.DROP_OLDEST) to listOf(3, 4),
                queued.bounded(2, Overflow.DROP_NEWEST) to listOf(0, 1),
                queued.singleShot() to listOf(0),
            )) {
            virtual("$options keeps $expected") {
                val sender = SignalObject()
                val signal = MutableSignal<Int>(sender)
                val all = async(start = UNDISPATCHED) { signal.asFlow(options).toList() }
                repeat(5, signal::emit)
                sender.close()
                all.await() shouldBe expected
            }
        }

        virtual("a full flow fails the emit when asked to") {
            val signal = MutableSignal<Int>()
            val first = async(start = UNDISPATCHED) { signal.asFlow(queued.bounded(1, Overflow.FAIL)).first() }
            signal.emit(1)
            shouldThrow<DeliveryException> { signal.emit(2) }
            first.await() shouldBe 1
        }

        virtual("waiting back-pressure holds the emitter, and lets it go when collection ends") {
            val signal = MutableSignal<Int>()
            val collector = launch { signal.asFlow(queued.bounded(2, Overflow.WAIT)).collect { delay(Long.MAX_VALUE) } }
            var sent = 0
            launch { repeat(10) { signal.emitSuspending(it).also { sent++ } } }
            runCurrent()
            sent shouldBe 3
            collector.cancel(null)
            runCurrent()
            sent shouldBe 10
        }

        virtual("emitters that wait for room get it in order, and one that gives up loses its place") {
            val signal = MutableSignal<Int>()
            val values = signal.subscribe(queued.bounded(1, Overflow.WAIT))
            val emitters = List(5) { launch(start = UNDISPATCHED) { signal.emitSuspending(it) } }
            emitters[2].cancel(null)
            values.take(4).toList() shouldBe listOf(0, 1, 3, 4)
        }

        real("racing emitters lose nothing to a small capacity, and never pass it") {
            val sender = SignalObject()
            val signal = MutableSignal<Int>(sender)
            val sent = AtomicInteger()
            var taken = 0
            var furthestAhead = 0
            val all =
                async(Dispatchers.IO, UNDISPATCHED) {
                    signal
                        .asFlow(queued.bounded(2, Overflow.WAIT))
                        .onEach { furthestAhead = maxOf(furthestAhead, sent.get() - ++taken) }
                        .toList()
                }
            withContext(Dispatchers.IO) {
                repeat(4) { source ->
                    launch {
                        repeat(1000) {
                            if (source % 2 == 0) signal.emit(it * 4 + source)
                            else signal.emitSuspending(it * 4 + source)
                            sent.incrementAndGet()
                        }
                    }
                }
            }
            sender.close()
            all.await().groupBy { it % 4 } shouldBe (0 until 4000).groupBy { it % 4 }
            furthestAhead shouldBeLessThanOrEqual 2
        }

        real("a plain emit that would wait for room on the collector's own thread is refused") {
            val signal = MutableSignal<Int>()
            val first = async(start = UNDISPATCHED) { signal.asFlow(queued.bounded(1, Overflow.WAIT)).first() }
            signal.emit(1)
            shouldThrow<DeadlockException> { signal.emit(2) }
            first.await() shouldBe 1
        }

        virtual("a direct flow is refused, with the mend") {
            val flow = MutableSignal<Int>().asFlow(ConnectOptions.of(ConnectionType.DIRECT))
            shouldThrow<IllegalArgumentException> { flow.first() }.message shouldContain "Use QUEUED"
        }
    })

package dev.signals.coroutines

import dev.signals.ConnectionType
import dev.signals.MutableSignal
import dev.signals.Signal
import dev.signals.SignalObject
import dev.signals.loop.DeadlockException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent

/** The views `map`, `filter` and `merge`, as coroutines use them. */
class ViewsSpec :
    FunSpec({
        virtual("a view is connected to its source only while it is collected") {
            val source = MutableSignal<Int>()
            val view = source.filter { it % 2 == 0 }.map { it * 10 }
            source.connectionCount() shouldBe 0
            val values = async(start = CoroutineStart.UNDISPATCHED) { view.asFlow().take(2).toList() }
            (1..5).forEach(source::emit)
            values.await() shouldBe listOf(20, 40)
            source.connectionCount() shouldBe 0
        }

        virtual("a merged flow completes when its last sender closes, after their values") {
            val senders = List(2) { SignalObject() }
            val (first, second) = senders.map { MutableSignal<Int>(it) }
            val view = Signal.merge(first, second.map { -it })
            val values = async(start = CoroutineStart.UNDISPATCHED) { view.asFlow().toList() }
            first.emit(1)
            senders[0].close()
            runCurrent()
            values.isActive shouldBe true
            second.emit(2)
            senders[1].close()
            values.await() shouldBe listOf(1, -2)
            view.asFlow().toList() shouldBe emptyList()
        }

        virtual("a full collector of a view suspends the source's emitter") {
            val sender = SignalObject()
            val source = MutableSignal<Int>(sender)
            val view = Signal.merge(source.map { it + 1 }.filter { true })
            val values = view.subscribe(connectOptions(capacity = 2))
            var sent = 0
            launch {
                repeat(5) { source.emitSuspending(it).also { sent++ } }
                sender.close()
            }
            runCurrent()
            sent shouldBe 2
            values.toList() shouldBe listOf(1, 2, 3, 4, 5)
        }

        virtual("emitSuspending waits for a view's blocking slot, and gets its failure") {
            val source = MutableSignal<Int>()
            val log = mutableListOf<String>()
            source
                .map { "value $it" }
                .connect(backgroundScope, ConnectionType.BLOCKING_QUEUED) {
                    delay(1.seconds)
                    log += it
                    throw Boom()
                }
            source.connect { log += "later slot" }
            shouldThrow<Boom> { source.emitSuspending(1) }
            log shouldBe listOf("value 1", "later slot")
            currentTime shouldBe 1000
        }

        virtual("what a view's function throws reaches the emitter, and the view goes on") {
            val source = MutableSignal<Int>()
            val values = source.map { if (it == 0) throw Boom() else it }.subscribe()
            shouldThrow<Boom> { source.emitSuspending(0) }
            source.emitSuspending(1)
            values.take(1).toList() shouldBe listOf(1)
        }

        virtual("cancelling the emitter withdraws a call that waits behind a view") {
            val source = MutableSignal<Int>()
            val seen = mutableListOf<Int>()
            source.map { it }.connect(backgroundScope, ConnectionType.BLOCKING_QUEUED) { seen += it }
            launch(start = CoroutineStart.UNDISPATCHED) { source.emitSuspending(1) }.cancel(null)
            source.emitSuspending(2)
            seen shouldBe listOf(2)
        }

        virtual("a slot that waits for itself through a view gets DeadlockException") {
            val source = MutableSignal<Int>()
            source
                .filter { true }
                .connect(backgroundScope, ConnectionType.BLOCKING_QUEUED) { source.emitSuspending(it) }
            shouldThrow<DeadlockException> { source.emitSuspending(1) }
        }
    })

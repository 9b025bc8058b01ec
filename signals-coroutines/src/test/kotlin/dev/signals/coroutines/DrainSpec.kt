package dev.signals.coroutines

import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.Overflow
import dev.signals.SignalObject
import dev.signals.loop.DeadlockException
import dev.signals.loop.DeliveryException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.property.arbitrary.list
import java.util.concurrent.ConcurrentLinkedQueue
import kotlin.time.Duration.Companion.minutes
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.debounce
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull
import kotlinx.coroutines.yield

private val MODES =
    listOf(SlotMode.Sequential, SlotMode.Latest, SlotMode.concurrent(3)).flatMap { listOf(it, it.cancelOnDisconnect()) }

/** At shutdown, each value is delivered or dropped. */
class DrainSpec :
    FunSpec({
        for (mode in MODES) {
            virtual("a drain waits for the $mode slots of an object and its children, and accepts no more") {
                val service = SignalObject(dispatcher.asLoop())
                val child = SignalObject(service)
                val ordered = MutableSignal<Int>()
                val started = List(2) { mutableListOf<Int>() }
                val finished = mutableListOf<Int>()
                for ((at, scope) in
                    listOf(service.scope, CoroutineScope(child.scope.coroutineContext + CoroutineName("child")))
                        .withIndex()) {
                    ordered.connect(scope, mode = mode) {
                        started[at] += it
                        delay(1.seconds)
                        finished += it
                    }
                }
                val polling = service.scope.launch { awaitCancellation() }
                repeat(5, ordered::emit)
                val drained = async(start = UNDISPATCHED) { service.drainAndClose(1.minutes) }
                ordered.emit(99)
                drained.await() shouldBe true
                started shouldBe List(2) { List(5) { value -> value } }
                finished.sorted() shouldBe
                    (if ("Latest" in "$mode") listOf(4) else List(5) { it }).flatMap { listOf(it, it) }
                listOf(service.isClosed, child.isClosed, polling.isCancelled) shouldBe List(3) { true }
            }

            real("a $mode slot that is cancelled or disconnected in a race starts or drops each value once") {
                repeat(40) { round ->
                    val signal = MutableSignal<Int>()
                    val seen = ConcurrentLinkedQueue<Int>()
                    val scope = child(Dispatchers.Default)
                    val options = RACED[round % RACED.size].onDropped<Int> { seen += it }
                    val connection =
                        signal.connect(scope, options, mode) {
                            seen += it
                            yield()
                        }
                    repeat(200, signal::emit)
                    if (round % 2 == 0) connection.disconnectSuspending()
                    scope.coroutineContext.job.cancelAndJoin()
                    seen.sorted() shouldBe List(200) { it }
                }
            }
        }

        real("a flow that is cancelled in a race collects or drops each value once") {
            repeat(100) { round ->
                val signal = MutableSignal<Int>()
                val seen = ConcurrentLinkedQueue<Int>()
                val values = signal.asFlow(RACED[round % RACED.size].onDropped<Int> { seen += it })
                val collector = launch(Dispatchers.Default, UNDISPATCHED) { values.collect { seen += it } }
                repeat(200, signal::emit)
                collector.cancelAndJoin()
                seen.sorted() shouldBe List(200) { it }
            }
        }

        virtual("a flow that ends early, and a subscription that is never collected, drop the rest") {
            val signal = MutableSignal<Int>()
            val dropped = List(2) { mutableListOf<Int>() }
            val (taken, unused) =
                dropped.map { list -> signal.subscribe(connectOptions().onDropped<Int> { list += it }) }
            repeat(3, signal::emit)
            taken.take(1).toList() shouldBe listOf(0)
            unused.close()
            dropped shouldBe listOf(listOf(1, 2), listOf(0, 1, 2))
        }

        virtual("a drain runs plain calls and delivers what a debounce holds, also from the object's own dispatcher") {
            val service = signalObject()
            val typed = MutableSignal<String>()
            val log = mutableListOf<String>()
            typed.connect(service) { log += "plain $it" }
            typed.connect(service.scope, connectOptions(debounce = 1.minutes)) { log += "debounced $it" }
            listOf("a", "b").forEach(typed::emit)
            withContext(service.dispatcher) { service.drainAndClose(kotlin.time.Duration.INFINITE) } shouldBe true
            log.sorted() shouldBe listOf("debounced b", "plain a", "plain b")
            currentTime shouldBe 0
            service.drainAndClose(1.seconds) shouldBe true
        }

        virtual("a drain that runs out of time cancels the running call, and drops and reports the others") {
            val loop = dispatcher.asLoop()
            val failures = Failures().apply { watch(loop) }
            val service = SignalObject(loop)
            val ordered = MutableSignal<Int>()
            val finished = mutableListOf<Int>()
            val dropped = mutableListOf<Int>()
            ordered.connect(service.scope, connectOptions().onDropped<Int> { dropped += it }) {
                delay(10.seconds)
                finished += it
            }
            repeat(5, ordered::emit)
            service.drainAndClose(25.seconds) shouldBe false
            currentTime shouldBe 25_000
            advanceUntilIdle()
            finished to dropped shouldBe (listOf(0, 1) to listOf(3, 4))
            service.isClosed shouldBe true
            failures.single().shouldBeInstanceOf<DeliveryException>()
        }

        virtual("a slot cannot wait for its own drain, and a cancelled wait leaves the drain running") {
            val service = signalObject()
            val quit = MutableSignal0()
            val steps = mutableListOf<String>()
            quit.connect(service.scope) {
                shouldThrow<DeadlockException> { service.drainAndClose(1.minutes) }
                delay(1.seconds)
                steps += "finished"
            }
            quit.emit()
            runCurrent()
            shouldThrow<IllegalArgumentException> { service.drainAndClose((-1).seconds) }
            withTimeoutOrNull(1) { service.drainAndClose(1.minutes) } shouldBe null
            delay(2.seconds)
            steps shouldBe listOf("finished")
            service.isClosed shouldBe true
        }
    })

private val RACED =
    listOf(
        connectOptions(),
        connectOptions(conflated = true),
        connectOptions(capacity = 4, overflow = Overflow.DROP_OLDEST),
        connectOptions(capacity = 4, overflow = Overflow.DROP_NEWEST),
        connectOptions(capacity = 4),
    )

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
import kotlinx.coroutines.flow.flow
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

            virtual("a drain follows values between plain and $mode slots, and drops those from elsewhere") {
                val service = SignalObject(dispatcher.asLoop())
                val (read, parsed, checked) = List(3) { MutableSignal<Int>() }
                val stored = MutableSignal<Int>()
                val finished = mutableListOf<Int>()
                val dropped = mutableListOf<Int>()
                val options = connectOptions().onDropped<Int> { dropped += it }
                read.connect(service.scope, options, mode) {
                    delay(1.seconds)
                    parsed.emit(it)
                }
                parsed.connect(service, options) { checked.emit(it) }
                checked.connect(SignalObject(service).scope, options.debounced(1.minutes), mode) {
                    delay(1.seconds)
                    stored.emitSuspending(it)
                }
                stored.connect(service.scope, options, mode) { finished += it }
                read.emit(1)
                service.scope.launch { read.emit(2) }
                val drained = async(start = UNDISPATCHED) { service.drainAndClose(1.minutes) }
                read.emit(3)
                drained.await() shouldBe true
                finished to dropped.sorted() shouldBe (listOf(1) to listOf(2, 3))
                currentTime shouldBe 2000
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

        real("a drain loses nothing of a pipeline whose stages run on several threads") {
            repeat(150) { round ->
                val service = SignalObject(Dispatchers.Default.asLoop())
                val scope = CoroutineScope(service.scope.coroutineContext + Dispatchers.IO)
                val (read, parsed, checked) = List(3) { MutableSignal<Int>() }
                val seen = ConcurrentLinkedQueue<Int>()
                val mode = if (round % 2 == 0) SlotMode.Sequential else SlotMode.concurrent(3)
                checked.connect(scope, mode = mode) { seen += it }
                parsed.connect(service, connectOptions(capacity = 2)) { checked.emit(it) }
                read.connect(scope, mode = mode) { parsed.emitSuspending(it) }
                repeat(10, read::emit)
                service.drainAndClose(1.minutes) shouldBe true
                seen.sorted() shouldBe List(10) { it }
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

        virtual("a drain is false if the object's scope is cancelled while a call is suspended") {
            val scope = child(dispatcher)
            val service = scope.signalObject()
            val ordered = MutableSignal0()
            ordered.connect(service.scope) { awaitCancellation() }
            ordered.emit()
            val drained = async { service.drainAndClose(1.minutes) }
            delay(1.seconds)
            scope.coroutineContext.job.cancelAndJoin()
            drained.await() shouldBe false
            currentTime shouldBe 1000
        }

        virtual("a flow that a drain no longer slows down leaves the loop to the accepted calls") {
            val service = signalObject()
            val read = MutableSignal<Int>()
            val finished = mutableListOf<Int>()
            read.connect(service.scope, connectOptions(capacity = 2)) {
                repeat(3) { yield() }
                finished += it
            }
            var emitted = 0
            val input = flow { repeat(1_000_000) { emit(emitted++) } }.emitIn(service.scope, read)
            while (finished.isEmpty()) yield()
            service.drainAndClose(1.minutes) shouldBe true
            finished shouldBe List(finished.size) { it }
            input.isCancelled shouldBe true
            (emitted < 1_000_000) shouldBe true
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

package dev.signals.coroutines

import dev.signals.ConnectionType
import dev.signals.MutableSignal
import dev.signals.Overflow
import dev.signals.SignalObject
import dev.signals.loop.DeadlockException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.ByteArrayOutputStream
import java.io.PrintStream
import java.lang.ref.WeakReference
import java.util.concurrent.ConcurrentLinkedQueue
import kotlin.coroutines.CoroutineContext
import kotlin.random.Random
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.async
import kotlinx.coroutines.cancel
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.debounce
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.joinAll
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield

private fun standardErrorOf(action: () -> Unit): String {
    val before = System.err
    val written = ByteArrayOutputStream()
    System.setErr(PrintStream(written, true))
    try {
        action()
    } finally {
        System.setErr(before)
    }
    return written.toString()
}

/** Runs its tasks only when it is told to. */
private class SteppedDispatcher : CoroutineDispatcher() {
    val tasks = ArrayDeque<Runnable>()

    override fun dispatch(context: CoroutineContext, block: Runnable) = tasks.addLast(block)

    fun runAll(): Int = generateSequence(tasks::removeFirstOrNull).onEach(Runnable::run).count()
}

class BufferInSpec :
    FunSpec({
        virtual("values wait for a collector, nulls included, and each is delivered once") {
            val signal = MutableSignal<String?>()
            val events = signal.bufferIn(this)
            listOf("a", null, "c", "d").forEach(signal::emit)
            events.first() shouldBe "a"
            events.take(2).toList() shouldBe listOf(null, "c")
            events.first() shouldBe "d"
        }

        virtual("a collector that is cancelled after an emit woke it takes no value") {
            val signal = MutableSignal<Int>()
            val events = signal.bufferIn(this)
            val screen = launch { events.collect { throw Boom("was cancelled") } }
            runCurrent()
            signal.emit(1)
            screen.cancelAndJoin()
            events.first() shouldBe 1
        }

        virtual(
            "a collector that is cancelled while it handles a value takes no other, and a failure takes only its own"
        ) {
            val signal = MutableSignal<Int>()
            val events = signal.bufferIn(this)
            (1..3).forEach(signal::emit)
            launch { events.collect { cancel() } }.join()
            shouldThrow<Boom> { events.collect { throw Boom() } }
            events.first() shouldBe 3
        }

        virtual("a collector that needs no dispatch, as on Main.immediate, still does not run inside the emit") {
            val queue = dispatcher
            val immediate =
                object : CoroutineDispatcher() {
                    override fun isDispatchNeeded(context: CoroutineContext) = false

                    override fun dispatch(context: CoroutineContext, block: Runnable) = queue.dispatch(context, block)
                }
            val signal = MutableSignal<Int>()
            val events = signal.bufferIn(this)
            val first = async(immediate) { events.first() }
            signal.emit(1)
            first.isCompleted shouldBe false
            first.await() shouldBe 1
        }

        virtual("collectors share the values, and all complete after the sender closes") {
            val sender = SignalObject()
            val signal = MutableSignal<Int>(sender)
            val events = signal.bufferIn(this)
            val seen = mutableListOf<Int>()
            val collectors =
                List(3) {
                    launch {
                        events.collect {
                            seen += it
                            delay(1.seconds)
                        }
                    }
                }
            runCurrent()
            (1..6).forEach(signal::emit)
            sender.close()
            collectors.joinAll()
            seen shouldBe (1..6).toList()
            currentTime shouldBe 2000
            events.toList() shouldBe emptyList()
        }

        virtual("the end of the scope disconnects, completes the flow and logs what was left") {
            val failures = Failures()
            val scope = child(failures.handler)
            val signal = MutableSignal<Int>(scope.signalObject(), "failed")
            val events = signal.bufferIn(scope)
            val screen = async { events.toList() }
            runCurrent()
            (1..2).forEach(signal::emit)
            val logged = standardErrorOf { scope.cancel() }
            screen.await() shouldBe emptyList()
            logged shouldContain "2 values"
            logged shouldContain "failed"
            failures.toList() shouldBe emptyList()
        }

        virtual("an empty buffer reports nothing, and one in an ended scope is not connected") {
            val failures = Failures()
            val signal = MutableSignal<Int>()
            val scope = withContext(failures.handler) { also { signal.bufferIn(it) } }
            signal.bufferIn(scope).toList() shouldBe emptyList()
            signal.connectionCount() shouldBe 0
            failures.toList() shouldBe emptyList()
        }

        virtual("onUndelivered gets each value, even one that is being debounced, whatever it throws") {
            val failures = Failures()
            val scope = child(failures.handler)
            val signal = MutableSignal<Int>()
            val left = mutableListOf<Int>()
            signal.bufferIn(scope, connectOptions(debounce = 1.seconds)) {
                left += it
                throw Boom()
            }
            signal.emit(1)
            signal.emit(2)
            delay(2.seconds)
            signal.emit(3)
            scope.cancel()
            left shouldBe listOf(2, 3)
            failures.map { it.javaClass } shouldBe listOf(Boom::class.java, Boom::class.java)
        }

        virtual("it takes the flow-control options") {
            val sender = SignalObject()
            val signal = MutableSignal<Int>(sender)
            val latest = signal.bufferIn(this, connectOptions(conflated = true))
            val newest = signal.bufferIn(this, connectOptions(capacity = 2, overflow = Overflow.DROP_OLDEST))
            val first = signal.bufferIn(this, connectOptions(throttleFirst = 1.seconds))
            (1..4).forEach(signal::emit)
            sender.close()
            listOf(latest, newest, first).map { it.toList() } shouldBe listOf(listOf(4), listOf(3, 4), listOf(1))
            shouldThrow<IllegalArgumentException> { signal.bufferIn(this, connectOptions(ConnectionType.DIRECT)) }
        }

        virtual("a full buffer suspends its emitter, which the end of the scope releases") {
            val scope = child()
            val signal = MutableSignal<Int>()
            val left = mutableListOf<Int>()
            val events = signal.bufferIn(scope, connectOptions(capacity = 1)) { left += it }
            var sent = 0
            val emitter = launch { for (value in 1..10) signal.emitSuspending(value).also { sent++ } }
            runCurrent()
            sent shouldBe 1
            events.first() shouldBe 1
            runCurrent()
            sent shouldBe 2
            scope.cancel()
            emitter.join()
            left.first() shouldBe 2
        }

        virtual("onUndelivered gets what overflows, beside the options' own hook") {
            val signal = MutableSignal<Int>()
            val scope = child()
            val lost = List(4) { mutableListOf<Int>() }
            signal.bufferIn(scope, connectOptions(capacity = 2, overflow = Overflow.DROP_OLDEST)) { lost[0] += it }
            signal.bufferIn(scope, connectOptions(capacity = 2, overflow = Overflow.DROP_NEWEST)) { lost[1] += it }
            signal.bufferIn(scope, connectOptions(conflated = true).onDropped<Int> { lost[3] += it }) { lost[2] += it }
            (1..3).forEach(signal::emit)
            lost shouldBe listOf(listOf(1), listOf(3), listOf(1, 2), listOf(1, 2))
            scope.cancel()
            lost.map { it.sorted() } shouldBe List(4) { listOf(1, 2, 3) }
        }

        for (options in listOf(connectOptions(capacity = 1), connectOptions(ConnectionType.BLOCKING_QUEUED))) {
            for (closesSender in listOf(false, true)) {
                virtual(
                    "with $options, a waiting value is undelivered at the end; the sender closes first: $closesSender"
                ) {
                    val sender = SignalObject()
                    val signal = MutableSignal<Int>(sender)
                    val scope = child()
                    val left = mutableListOf<Int>()
                    signal.bufferIn(scope, options) { left += it }
                    val emits = List(3) { async { signal.emitSuspending(it) } }
                    runCurrent()
                    if (closesSender) sender.close()
                    scope.cancel()
                    emits.forEach { it.await() }
                    (if (closesSender) left.sorted() else left) shouldBe listOf(0, 1, 2)
                }
            }
        }

        real("a busy collector lets its dispatcher's other work run") {
            val signal = MutableSignal<Int>()
            val events = signal.bufferIn(this) {}
            repeat(200, signal::emit)
            val click = launch {}
            val handledBefore = events.first {
                val start = System.nanoTime()
                while (System.nanoTime() - start < 3_000_000) Thread.onSpinWait() // The work, which is a time slice.
                click.isCompleted
            }
            (handledBefore < 8) shouldBe true
        }

        virtual(
            "a collector whose dispatcher is stuck holds up no other, whether it sleeps first or arrives in a poll"
        ) {
            val signal = MutableSignal<Int>()
            val events = signal.bufferIn(backgroundScope, connectOptions(capacity = 1))
            fun startStuck() =
                CoroutineScope(SteppedDispatcher()).launch(start = UNDISPATCHED) { events.collect { throw Boom() } }
            startStuck()
            val seen = mutableListOf<Int>()
            backgroundScope.launch { events.collect { seen += it } }
            runCurrent()
            launch(Dispatchers.Unconfined) {
                repeat(2) { signal.emitSuspending(it) }
                startStuck() // The other collector's poll has resumed this coroutine.
            }
            runCurrent()
            seen shouldBe listOf(0, 1)
        }

        virtual("a woken collector that is cancelled passes the value to another") {
            val signal = MutableSignal<Int>()
            val events = signal.bufferIn(this)
            val (woken, other) = List(2) { async(start = UNDISPATCHED) { events.first() } }
            signal.emit(1)
            woken.cancel(null)
            other.await() shouldBe 1
        }

        plain("one value wakes few of many collectors") {
            for ((dispatcherCount, mostWoken) in listOf(1 to 1, 100 to 8)) {
                val dispatchers = List(dispatcherCount) { SteppedDispatcher() }
                val signal = MutableSignal<Int>()
                val events = signal.bufferIn(CoroutineScope(Job()))
                val seen = mutableListOf<Int>()
                repeat(100) {
                    CoroutineScope(dispatchers[it % dispatcherCount]).launch(start = UNDISPATCHED) {
                        seen += events.first()
                    }
                }
                repeat(100) { value ->
                    signal.emit(value)
                    (dispatchers.sumOf(SteppedDispatcher::runAll) <= mostWoken) shouldBe true
                }
                seen shouldBe List(100) { it }
            }
        }

        real("a scope lets go of a buffer whose sender has closed, once it is empty") {
            suspend fun finishedBuffer(values: Int): WeakReference<Any> {
                val sender = SignalObject()
                val signal = MutableSignal<Int>(sender)
                val events = signal.bufferIn(this)
                repeat(values, signal::emit)
                sender.close()
                repeat(values) { events.first() }
                return WeakReference(events)
            }
            for (buffer in listOf(finishedBuffer(0), finishedBuffer(2))) {
                while (!buffer.refersTo(null)) {
                    System.gc()
                    yield()
                }
            }
        }

        real("collectors on several threads miss no wake-up, while emitters wait for room") {
            val sender = SignalObject()
            val signal = MutableSignal<Int>(sender)
            val events = signal.bufferIn(this, connectOptions(capacity = 1))
            val dispatchers = listOf(Dispatchers.Default, Dispatchers.Default, Dispatchers.IO, Dispatchers.Unconfined)
            val shares = dispatchers.map { async(it) { events.toList() } }
            List(2) { half -> launch(Dispatchers.IO) { repeat(10_000) { signal.emitSuspending(it * 2 + half) } } }
                .joinAll()
            sender.close()
            shares.flatMap { it.await() }.sorted() shouldBe List(20_000) { it }
        }

        real("a plain emit that would wait for a collector on its own thread fails") {
            val signal = MutableSignal<Int>()
            val events = signal.bufferIn(this, connectOptions(capacity = 1)) {}
            val screen = launch(start = CoroutineStart.UNDISPATCHED) { events.collect {} }
            signal.emit(1)
            shouldThrow<DeadlockException> { signal.emit(2) }
            screen.cancel(null)
        }

        real("with collectors that keep being cancelled on other threads, each value is handled or reported once") {
            val random = Random(1)
            val scope = child(Dispatchers.Default)
            val signal = MutableSignal<Int>()
            val seen = ConcurrentLinkedQueue<Int>()
            val done = CompletableDeferred<Unit>()
            val last = 20_000
            val record = { value: Int ->
                seen += value
                if (value == last) done.complete(Unit)
            }
            val events = signal.bufferIn(scope) { record(it) }
            val screens = ArrayDeque<Job>()
            for (value in 1..last) {
                signal.emit(value)
                if (random.nextInt(10) == 0) screens += launch(Dispatchers.Default) { events.collect { record(it) } }
                if (screens.size > 2) screens.removeFirst().cancelAndJoin()
            }
            scope.cancel()
            screens.joinAll()
            done.await()
            seen.sorted() shouldBe (1..last).toList()
        }
    })

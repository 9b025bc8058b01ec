package dev.signals.coroutines

import dev.signals.ConnectionType
import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.MutableSignal2
import dev.signals.MutableSignal3
import dev.signals.SignalObject
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import java.util.concurrent.CountDownLatch
import java.util.concurrent.Executors
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.UnconfinedTestDispatcher
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout

/**
 * A suspending slot runs in its scope, one call at a time; its connection is the scope's child and outlives a failure.
 */
class Rule16Spec :
    FunSpec({
        virtual("calls run in the scope's context, one at a time, in order, and never inside the emit") {
            val signal = MutableSignal<Int?>()
            val log = mutableListOf<String>()
            withScope(CoroutineName("slots")) { scope ->
                signal.connect(scope) {
                    log += "$it starts in ${currentCoroutineContext()[CoroutineName]?.name}"
                    delay(10)
                    log += "$it ends at $currentTime"
                }
                runCurrent()
                signal.emit(1)
                signal.emit(null)
                log.shouldBeEmpty()
                advanceUntilIdle()
            }
            log shouldBe listOf("1 starts in slots", "1 ends at 10", "null starts in slots", "null ends at 20")
        }

        virtual("every arity takes a slot with its own parameters") {
            val log = mutableListOf<String>()
            MutableSignal0().apply { connect(backgroundScope, BLOCKING_QUEUED) { log += "none" } }.emitSuspending()
            MutableSignal2<Int, String?>()
                .apply { connect(backgroundScope, BLOCKING_QUEUED) { a, b -> log += "$a$b" } }
                .emitSuspending(1, null)
            MutableSignal3<Int, Int, Int>()
                .apply { connect(backgroundScope, BLOCKING_QUEUED) { a, b, c -> log += "$a$b$c" } }
                .emitSuspending(1, 2, 3)
            log shouldBe listOf("none", "1null", "123")
        }

        virtual("cancelling the scope disconnects at once, even before the first dispatch") {
            val signal = MutableSignal<Int>()
            val seen = mutableListOf<Int>()
            val scope = child()
            val connection = signal.connect(scope) { seen += it }
            signal.emit(1)
            scope.cancel()
            connection.isConnected shouldBe false
            signal.connect(scope) { seen += it }.isConnected shouldBe false
            signal.connectionCount() shouldBe 0
            advanceUntilIdle()
            seen.shouldBeEmpty()
        }

        for (mode in listOf(SlotMode.Sequential, SlotMode.Latest, SlotMode.concurrent(2))) {
            virtual("$mode: cancelling the scope cancels a running call, and its emitter goes on") {
                val signal = MutableSignal<Int>()
                val failures = Failures()
                val scope = child(failures.handler)
                signal.connect(scope, BLOCKING_QUEUED, mode) { awaitCancellation() }
                val emitters = List(4) { launch { signal.emitSuspending(it) } }
                runCurrent()
                emitters.last().isCompleted shouldBe false
                scope.cancel()
                runCurrent()
                emitters.map { it.isCompleted && !it.isCancelled } shouldBe List(4) { true }
                failures.shouldBeEmpty()
            }

            virtual("$mode: the scope completes once the sender has closed and the last call has finished") {
                val sender = SignalObject()
                val signal = MutableSignal<Int>(sender)
                val seen = mutableListOf<Int>()
                coroutineScope {
                    signal.connect(this, mode = mode) {
                        delay(5)
                        seen += it
                    }
                    signal.emit(7)
                    sender.close()
                }
                seen shouldBe listOf(7)
            }

            virtual("$mode: a failure or a timeout goes to the handler, and the connection lives on") {
                val signal = MutableSignal<Int>()
                val failures = Failures()
                val seen = mutableListOf<Int>()
                withScope(failures.handler) { scope ->
                    signal.connect(scope, mode = mode) {
                        if (it == 1) throw Boom()
                        if (it == 2) withTimeout(5) { awaitCancellation() }
                        seen += it
                    }
                    for (value in 1..3) {
                        signal.emit(value)
                        advanceUntilIdle()
                    }
                    scope.isActive shouldBe true
                }
                failures.map { it::class } shouldBe listOf(Boom::class, TimeoutCancellationException::class)
                seen shouldBe listOf(3)
            }

            virtual("$mode: a waiting emitter gets the failure, and the handler does not") {
                val signal = MutableSignal<Int>()
                val failures = Failures()
                withScope(failures.handler) { scope ->
                    signal.connect(scope, BLOCKING_QUEUED, mode) { throw Boom("$it") }
                    repeat(2) { shouldThrow<Boom> { signal.emitSuspending(it) }.message shouldBe "$it" }
                }
                failures.shouldBeEmpty()
            }
        }

        virtual("a disconnect cancels the queued calls, and lets the running one finish") {
            val signal = MutableSignal<Int>()
            val seen = mutableListOf<Int>()
            coroutineScope {
                val connection =
                    signal.connect(this) {
                        delay(5)
                        seen += it
                    }
                repeat(3, signal::emit)
                delay(1)
                connection.disconnect() shouldBe true
            }
            seen shouldBe listOf(0)
        }

        virtual("latest cancels the call before, and waits for its end") {
            val signal = MutableSignal<Int>()
            val log = mutableListOf<String>()
            withScope { scope ->
                signal.connect(scope, mode = SlotMode.Latest) {
                    try {
                        log += "start $it"
                        delay(10)
                        log += "done $it"
                    } finally {
                        withContext(NonCancellable) { delay(2) }
                        log += "end $it"
                    }
                }
                signal.emit(1)
                delay(5)
                signal.emit(2)
                advanceUntilIdle()
            }
            log shouldBe listOf("start 1", "end 1", "start 2", "done 2", "end 2")
        }

        for (inPlace in listOf(false, true)) {
            virtual("concurrent keeps its limit and starts calls in order, in place: $inPlace") {
                val signal = MutableSignal<Int>()
                val starts = mutableListOf<Pair<Int, Long>>()
                withScope(if (inPlace) UnconfinedTestDispatcher(testScheduler) else dispatcher) { scope ->
                    signal.connect(scope, mode = SlotMode.concurrent(3)) {
                        starts += it to currentTime
                        delay(10)
                    }
                    repeat(7, signal::emit)
                    advanceUntilIdle()
                }
                starts shouldBe List(7) { it to it / 3 * 10L }
            }
        }

        real("a concurrent slot ends with its dispatcher, though one of its calls is suspended") {
            val signal = MutableSignal<Int>()
            val started = CompletableDeferred<Unit>()
            val dispatcher = Executors.newSingleThreadExecutor().asCoroutineDispatcher()
            withScope(dispatcher) { scope ->
                signal.connect(scope, BLOCKING_QUEUED, SlotMode.concurrent(2)) {
                    started.complete(Unit)
                    awaitCancellation()
                }
                val first = launch { signal.emitSuspending(1) }
                started.await()
                withContext(dispatcher) {} // By now the slot waits for its next call.
                dispatcher.close()
                withTimeout(10_000) {
                    signal.emitSuspending(2)
                    first.join()
                }
                signal.connectionCount() shouldBe 0
                scope.isActive shouldBe true
            }
        }

        real("concurrent calls that never suspend run on several threads") {
            val signal = MutableSignal<Int>()
            val together = CountDownLatch(3)
            withScope(Dispatchers.IO) { scope ->
                signal.connect(scope, mode = SlotMode.concurrent(3)) {
                    together.countDown()
                    together.pass()
                }
                repeat(3, signal::emit)
                together.pass()
            }
        }

        real("a slot in an unconfined scope starts in place, for an unconfined emitter that blocks too") {
            val signal = MutableSignal<Int>()
            val threads = mutableListOf<Thread>()
            withContext(Dispatchers.Unconfined) {
                withScope { scope ->
                    signal.connect(scope, BLOCKING_QUEUED) { threads += Thread.currentThread() }
                    repeat(2, signal::emit)
                    threads shouldBe List(2) { Thread.currentThread() }
                }
            }
        }

        real("a slot that is never idle lets its dispatcher's other work run, and can be cancelled") {
            val signal = MutableSignal<Int>()
            val scope = child()
            signal.connect(scope) { signal.emit(it) }
            signal.emit(1)
            launch { scope.cancel() }.join()
            signal.connectionCount() shouldBe 0
        }

        virtual("with no handler in the scope, a failure goes to the loop's error handler") {
            val loop = dispatcher.asLoop()
            val failures = Failures().apply { watch(loop) }
            val signal = MutableSignal<Int>()
            val scope = CoroutineScope(loop.asDispatcher())
            signal.connect(scope) { throw Boom() }
            signal.emit(1)
            runCurrent()
            scope.cancel()
            failures.single().shouldBeInstanceOf<Boom>()
        }

        virtual("a direct slot and a limit of zero are refused, and leave nothing in the scope") {
            val signal = MutableSignal<Int>()
            shouldThrow<IllegalArgumentException> { signal.connect(this, ConnectionType.DIRECT) {} }
            shouldThrow<IllegalArgumentException> { SlotMode.concurrent(0) }.message shouldBe
                "limit must be positive, but is 0"
        }
    })

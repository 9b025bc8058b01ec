package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.loop.DeadlockException
import dev.signals.loop.DeliveryException
import dev.signals.loop.EventLoop
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import java.util.concurrent.CountDownLatch
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.cancel
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.withTimeoutOrNull

/** `emitSuspending` is `emit` with every wait turned into a suspension. */
class Rule17Spec :
    FunSpec({
        virtual("it resumes when each blocking slot has finished, and keeps the order of slots") {
            val signal = MutableSignal<Int>()
            val log = mutableListOf<String>()
            signal.connect { log += "direct" }
            signal.connect(backgroundScope, BLOCKING_QUEUED) {
                delay(10)
                log += "suspending"
            }
            signal.connect(SignalObject(dispatcher.asLoop()), BLOCKING_QUEUED) { log += "on a loop" }
            signal.connect { log += "last" }
            signal.emitSuspending(1)
            log shouldBe listOf("direct", "suspending", "on a loop", "last")
            currentTime shouldBe 10
        }

        virtual("it throws the first failure, with the rest suppressed") {
            val signal = MutableSignal0()
            signal.connect(backgroundScope, BLOCKING_QUEUED) { throw Boom("first") }
            signal.connect { throw Boom("second") }
            val thrown = shouldThrow<Boom> { signal.emitSuspending() }
            val original = thrown.cause ?: thrown // In debug mode, coroutines hand over a copy.
            original.message shouldBe "first"
            original.suppressed.map { it.message } shouldBe listOf("second")
        }

        real("100,000 coroutines wait at once on the receiver's own thread") {
            EventLoop.start("receiver").use { loop ->
                val signal = MutableSignal<Int>()
                val seen = mutableListOf<Int>()
                signal.connect(SignalObject(loop), BLOCKING_QUEUED) { seen += it }
                withContext(loop.asDispatcher()) {
                    repeat(100_000) { launch(start = UNDISPATCHED) { signal.emitSuspending(it) } }
                    seen.shouldBeEmpty()
                }
                seen shouldBe List(100_000) { it }
            }
        }

        real("cancelled before the slot starts, the call never runs, nor do later slots") {
            EventLoop.start("receiver").use { loop ->
                val signal = MutableSignal<Int>()
                val seen = mutableListOf<Int>()
                signal.connect(SignalObject(loop), BLOCKING_QUEUED) { seen += it }
                signal.connect { seen += it }
                val stall = loop.stall()
                launch(start = UNDISPATCHED) { signal.emitSuspending(1) }.cancel(null)
                stall.countDown()
                loop.drain()
                seen.shouldBeEmpty()
            }
        }

        for (mode in listOf(SlotMode.Sequential, SlotMode.concurrent(2))) {
            virtual("$mode: a suspending slot's call is withdrawn too") {
                val signal = MutableSignal<Int>()
                val seen = mutableListOf<Int>()
                signal.connect(backgroundScope, BLOCKING_QUEUED, mode) { seen += it }
                launch(start = UNDISPATCHED) { signal.emitSuspending(1) }.cancel(null)
                signal.emitSuspending(2)
                seen shouldBe listOf(2)
            }
        }

        virtual("a caller that is cancelled already emits nothing") {
            val signal = MutableSignal<Int>()
            val seen = mutableListOf<Int>()
            signal.connect { seen += it }
            launch {
                cancel()
                signal.emitSuspending(1)
            }
                .join()
            seen.shouldBeEmpty()
        }

        real("cancelled after the start, the slot finishes, and its failure goes to the error handler") {
            EventLoop.start("receiver").use { loop ->
                val failures = Failures().apply { watch(loop) }
                val signal = MutableSignal0()
                val started = CompletableDeferred<Unit>()
                val finish = CountDownLatch(1)
                signal.connect(SignalObject(loop), BLOCKING_QUEUED) {
                    started.complete(Unit)
                    finish.pass()
                    throw Boom()
                }
                val emitter = launch { signal.emitSuspending() }
                started.await()
                emitter.cancelAndJoin()
                finish.countDown()
                loop.drain()
                failures.single().shouldBeInstanceOf<Boom>()
            }
        }

        virtual("a suspending slot outlives its cancelled emitter, and its failure goes to the scope's handler") {
            val signal = MutableSignal0()
            val failures = Failures()
            withScope(failures.handler) { scope ->
                signal.connect(scope, BLOCKING_QUEUED) {
                    delay(10)
                    throw Boom()
                }
                val emitter = launch { signal.emitSuspending() }
                runCurrent()
                emitter.cancel(null)
                advanceUntilIdle()
            }
            failures.single().shouldBeInstanceOf<Boom>()
        }

        real("a failure is reported once if the emitter is cancelled between the slot's end and its own resumption") {
            EventLoop.start("receiver").use { loop ->
                val failures = Failures().apply { watch(loop) }
                val signal = MutableSignal0()
                val receiver = SignalObject(loop)
                signal.connect(receiver, BLOCKING_QUEUED) { throw Boom() }
                val stall = loop.stall()
                val emitter = launch(start = UNDISPATCHED) { signal.emitSuspending() }
                stall.countDown()
                receiver.invokeAndWait {}
                emitter.cancelAndJoin()
                failures.single().shouldBeInstanceOf<Boom>()
            }
        }

        for (length in 1..4) {
            virtual("a cycle of $length suspending slots gets DeadlockException, and works afterwards") {
                val ring = List(length) { MutableSignal<Boolean>() }
                ring.forEachIndexed { i, signal ->
                    signal.connect(backgroundScope, BLOCKING_QUEUED) { onward ->
                        if (onward) coroutineScope { launch { ring[(i + 1) % length].emitSuspending(true) } }
                    }
                }
                shouldThrow<DeadlockException> { ring[0].emitSuspending(true) }
                ring.forEach { it.emitSuspending(false) }
            }
        }

        virtual("a concurrent slot may wait for itself until its limit is used up") {
            val signal = MutableSignal<Int>()
            signal.connect(backgroundScope, BLOCKING_QUEUED, SlotMode.concurrent(3)) {
                if (it > 1) signal.emitSuspending(it - 1)
            }
            signal.emitSuspending(3)
            shouldThrow<DeadlockException> { signal.emitSuspending(4) }
        }

        virtual("a cycle through one started call of a concurrent slot is found, though the slot has room") {
            val there = MutableSignal0()
            val back = MutableSignal0()
            back.connect(backgroundScope, BLOCKING_QUEUED) { there.emitSuspending() }
            there.connect(backgroundScope, BLOCKING_QUEUED, SlotMode.concurrent(2)) { back.emitSuspending() }
            shouldThrow<DeadlockException> { back.emitSuspending() }
        }

        real("a cycle through a plain emit in a suspending slot, on another thread, is found") {
            val signal = MutableSignal0()
            withScope(Dispatchers.Default) { scope ->
                signal.connect(scope, BLOCKING_QUEUED) { withContext(Dispatchers.IO) { signal.emit() } }
                shouldThrow<DeadlockException> { signal.emitSuspending() }
            }
        }

        real("a cycle through a suspending slot and a loop's slot is found") {
            EventLoop.start("other").use { loop ->
                val there = MutableSignal0()
                val back = MutableSignal0()
                there.connect(SignalObject(loop), BLOCKING_QUEUED) { back.emit() }
                withScope(Dispatchers.Default) { scope ->
                    back.connect(scope, BLOCKING_QUEUED) { there.emitSuspending() }
                    shouldThrow<DeadlockException> { back.emitSuspending() }
                }
            }
        }

        virtual("a coroutine that a slot starts elsewhere may wait for that slot") {
            val signal = MutableSignal<Int>()
            val done = CompletableDeferred<Unit>()
            signal.connect(backgroundScope, BLOCKING_QUEUED) {
                if (it == 1) launch(start = UNDISPATCHED) { signal.emitSuspending(2).also { done.complete(Unit) } }
            }
            signal.emitSuspending(1)
            done.await()
        }

        real("a cycle is found when a wait for a disconnect moves on to the slot's next running call") {
            val there = MutableSignal<Int>()
            val back = MutableSignal0()
            val firstMayEnd = CompletableDeferred<Unit>()
            withScope { scope ->
                val connection =
                    there.connect(scope, BLOCKING_QUEUED, SlotMode.concurrent(2)) {
                        if (it == 1) firstMayEnd.await() else back.emitSuspending()
                    }
                back.connect(scope, BLOCKING_QUEUED) {
                    firstMayEnd.complete(Unit) // All share one thread, so that call ends after this one has suspended.
                    connection.disconnectSuspending()
                }
                launch(start = UNDISPATCHED) { there.emitSuspending(1) }
                shouldThrow<DeadlockException> { withTimeout(10_000) { there.emitSuspending(2) } }
            }
        }

        val detachments =
            mapOf<String, (CoroutineContext, suspend () -> Unit) -> Job>(
                "a new job" to { slot, body -> CoroutineScope(slot + Job()).launch { body() } },
                "a child of the slot's job" to
                    { slot, body ->
                        CoroutineScope(slot).launch { coroutineScope { body() } }
                    },
                "a borrowed context" to
                    { slot, body ->
                        CoroutineScope(slot.minusKey(Job)).launch { withContext(slot) { body() } }
                    },
            )
        for ((name, detach) in detachments) {
            for (blocks in listOf(false, true)) {
                real("a coroutine detached with $name may wait for its slot; blocking: $blocks") {
                    val signal = MutableSignal<Int>()
                    val outcome = CompletableDeferred<Throwable?>()
                    withScope(Dispatchers.IO) { scope ->
                        signal.connect(scope, BLOCKING_QUEUED) {
                            if (it == 2) return@connect
                            detach(currentCoroutineContext()) {
                                outcome.complete(
                                    runCatching { if (blocks) signal.emit(2) else signal.emitSuspending(2) }
                                        .exceptionOrNull()
                                )
                            }
                            // A blocked thread first looks for a deadlock after 5 ms.
                            withTimeoutOrNull(30) { outcome.await() }
                        }
                        signal.emitSuspending(1)
                        outcome.await() shouldBe null
                    }
                }
            }
        }

        virtual("a slot that waits for itself in a non-cancellable block gets DeadlockException") {
            val signal = MutableSignal0()
            signal.connect(backgroundScope, BLOCKING_QUEUED) { withContext(NonCancellable) { signal.emitSuspending() } }
            shouldThrow<DeadlockException> { signal.emitSuspending() }
        }

        suspend fun CoroutineScope.plainEmitIsRefused() {
            val signal = MutableSignal<Int>()
            val seen = mutableListOf<Int>()
            withScope { scope ->
                signal.connect(scope, BLOCKING_QUEUED) { seen += it }
                shouldThrow<DeadlockException> { signal.emit(1) }
                signal.emitSuspending(2)
                withContext(Dispatchers.IO) { signal.emit(3) }
            }
            seen shouldBe listOf(2, 3)
            val receiver = SignalObject(dispatcher.asLoop())
            shouldThrow<DeadlockException> { receiver.invokeAndWait {} }
        }

        real("a plain emit cannot block the thread of runBlocking") { plainEmitIsRefused() }

        virtual("a plain emit cannot block the thread of runTest") { plainEmitIsRefused() }

        real("a plain emit cannot block Main") { withContext(Dispatchers.Main) { plainEmitIsRefused() } }

        real("a plain emit cannot block a loop's dispatcher or an object's scope") {
            EventLoop.start("own").use { loop ->
                withContext(loop.asDispatcher()) { plainEmitIsRefused() }
                withContext(SignalObject(loop).scope.dispatcher) { plainEmitIsRefused() }
            }
        }

        real("a plain emit from another runBlocking waits for the slot") {
            val signal = MutableSignal<Int>()
            val seen = mutableListOf<Int>()
            withScope { scope ->
                withContext(Dispatchers.IO) {
                    runBlocking {
                        signal.connect(scope, BLOCKING_QUEUED) { seen += it }
                        signal.emit(1)
                    }
                }
            }
            seen shouldBe listOf(1)
        }

        real("a closed loop fails the emit") {
            val loop = EventLoop.start("closed")
            val signal = MutableSignal0()
            signal.connect(SignalObject(loop), BLOCKING_QUEUED) {}
            loop.close()
            shouldThrow<DeliveryException> { signal.emitSuspending() }
        }
    })

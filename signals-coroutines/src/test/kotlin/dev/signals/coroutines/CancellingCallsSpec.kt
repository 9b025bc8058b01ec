package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableSignal
import dev.signals.SignalObject
import dev.signals.loop.DeadlockException
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import java.util.concurrent.CountDownLatch
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.runInterruptible
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield

/** A running call of a suspending slot is cancelled by a later call, or by a disconnect, if its mode says so. */
class CancellingCallsSpec :
    FunSpec({
        val busy =
            mapOf<String, suspend () -> Unit>(
                "blocks interruptibly" to { runInterruptible { CountDownLatch(1).await() } },
                "computes" to { while (currentCoroutineContext().isActive) Thread.yield() },
            )
        for ((name, work) in busy) {
            for (waitsForStart in listOf(true, false)) {
                real("latest cancels a call that $name on its dispatcher's only thread; started: $waitsForStart") {
                    val signal = MutableSignal<String>()
                    val calls = mapOf("old" to CompletableDeferred<Unit>(), "new" to CompletableDeferred())
                    withScope(Dispatchers.IO.limited(1)) { scope ->
                        signal.connect(scope, mode = SlotMode.Latest) {
                            calls.getValue(it).complete(Unit)
                            if (it == "old") work()
                        }
                        signal.emit("old")
                        if (waitsForStart) calls.getValue("old").await()
                        signal.emit("new")
                        calls.values.forEach { it.await() }
                    }
                }
            }
        }

        real("latest starts every call of a racing burst, and never cancels the last") {
            repeat(200) {
                val sender = SignalObject()
                val signal = MutableSignal<Int>(sender)
                val started = mutableListOf<Int>()
                var finished = -1
                withContext(Dispatchers.Default) {
                    signal.connect(this, mode = SlotMode.Latest) {
                        started += it
                        yield()
                        finished = it
                    }
                    repeat(20, signal::emit)
                    sender.close()
                }
                started shouldBe List(20) { it }
                finished shouldBe 19
            }
        }

        virtual("a latest slot that waits for itself is not lost without a word") {
            val signal = MutableSignal<Int>()
            val failures = Failures()
            val loop = dispatcher.asLoop().also(failures::watch)
            withScope(loop.asDispatcher()) { scope ->
                signal.connect(scope, BLOCKING_QUEUED, SlotMode.Latest) { signal.emitSuspending(it) }
                runCatching { signal.emitSuspending(1) }.onFailure { failures += it }
            }
            failures.single().shouldBeInstanceOf<DeadlockException>()
        }

        for (base in listOf(SlotMode.Sequential, SlotMode.Latest, SlotMode.concurrent(2))) {
            val mode = base.cancelOnDisconnect()

            virtual("$mode: a disconnect cancels the running call, frees its emitter, and spares the scope") {
                val signal = MutableSignal<Int>()
                val failures = Failures()
                withScope(failures.handler) { scope ->
                    val connection =
                        signal.connect(scope, BLOCKING_QUEUED, mode) {
                            try {
                                awaitCancellation()
                            } finally {
                                withContext(NonCancellable) { delay(7) }
                            }
                        }
                    val emitter = launch { signal.emitSuspending(1) }
                    runCurrent()
                    connection.disconnectSuspending()
                    currentTime shouldBe 7
                    emitter.join()
                    emitter.isCancelled shouldBe false
                    scope.isActive shouldBe true
                }
                failures.shouldBeEmpty()
            }

            virtual("$mode: so does a disconnect by the sender, but not its closing") {
                for (closes in listOf(false, true)) {
                    val sender = SignalObject()
                    val signal = MutableSignal<Int>(sender)
                    var finished = false
                    coroutineScope {
                        signal.connect(this, mode = mode) {
                            delay(10)
                            finished = true
                        }
                        signal.emit(1)
                        delay(1)
                        if (closes) sender.close() else signal.disconnectAll()
                    }
                    advanceUntilIdle()
                    finished shouldBe closes
                }
            }
        }
    })

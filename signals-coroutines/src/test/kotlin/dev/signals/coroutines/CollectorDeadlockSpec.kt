package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableSignal
import dev.signals.loop.DeadlockException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import java.util.concurrent.CountDownLatch
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout

/** A collector that would wait for itself gets [DeadlockException], as a slot does. */
class CollectorDeadlockSpec :
    FunSpec({
        val blocking = connectOptions(BLOCKING_QUEUED)
        val waits =
            mapOf<String, suspend (MutableSignal<Int>) -> Unit>(
                "suspends" to { it.emitSuspending(1) },
                "suspends later, elsewhere" to
                    {
                        delay(1).run { withContext(Dispatchers.IO) { it.emitSuspending(1) } }
                    },
                "waits for a child" to { withTimeout(40_000) { launch { it.emitSuspending(1) } } },
                "blocks" to { it.emit(1) },
            )
        for ((name, wait) in waits) {
            for (options in listOf(blocking, connectOptions(capacity = 1))) {
                real("a collector that $name on its own $options flow") {
                    for (subscribes in listOf(false, true)) {
                        val signal = MutableSignal<Int>()
                        val flow = if (subscribes) signal.subscribe(options) else signal.asFlow(options)
                        val outcome =
                            async(Dispatchers.Default, UNDISPATCHED) {
                                runCatching { flow.collect { repeat(2) { wait(signal) } } }.exceptionOrNull()
                            }
                        signal.emitSuspending(0)
                        outcome.await().shouldBeInstanceOf<DeadlockException>()
                    }
                }
            }
        }

        for (blocks in listOf(false, true)) {
            real("one of two collectors that wait for each other gives way; blocking: $blocks") {
                val signals = List(2) { MutableSignal<Int>() }
                val bothBusy = CountDownLatch(2)
                val outcomes =
                    List(2) { own ->
                        val flow =
                            signals[own].asFlow(blocking).onEach {
                                bothBusy.apply { countDown() }.pass()
                                if (blocks) signals[1 - own].emit(1) else signals[1 - own].emitSuspending(1)
                            }
                        async(Dispatchers.IO, UNDISPATCHED) { runCatching { flow.first() }.exceptionOrNull() }
                    }
                signals.forEach { it.emitSuspending(0) }
                outcomes.awaitAll().filterNotNull().single().shouldBeInstanceOf<DeadlockException>()
            }
        }

        virtual("a collection inside a slot or another collection holds that up too") {
            val outer = MutableSignal<Int>()
            val inner = MutableSignal<Int>()
            val waitForOuter: suspend (Int) -> Unit = { inner.asFlow(blocking).collect { outer.emitSuspending(1) } }
            val slot = outer.connect(backgroundScope, blocking, slot = waitForOuter)
            launch { delay(1).also { inner.emitSuspending(0) } }
            shouldThrow<DeadlockException> { outer.emitSuspending(0) }
            slot.disconnect()

            launch { listOf(outer, inner).forEach { signal -> delay(1).also { signal.emitSuspending(0) } } }
            shouldThrow<DeadlockException> { outer.asFlow(blocking).collect(waitForOuter) }
        }

        virtual("a coroutine that a collector launches and does not wait for may wait for it") {
            val signal = MutableSignal<Int>()
            launch { signal.emitSuspending(0) }
            val values = coroutineScope {
                signal
                    .asFlow(blocking)
                    .onEach {
                        if (it == 0) launch(start = UNDISPATCHED) { signal.emitSuspending(1) }
                        delay(5)
                    }
                    .take(2)
                    .toList()
            }
            values shouldBe listOf(0, 1)
        }
    })

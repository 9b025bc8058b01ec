package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableSignal
import dev.signals.loop.DeadlockException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancel
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.UnconfinedTestDispatcher

private const val STAGES = 3000

private typealias Stage = CoroutineScope.(MutableSignal<Int>, MutableSignal<Int>) -> Unit

/** Sends 7 through unconfined listeners, each of which emits the next one's signal, and returns what arrives. */
private fun relay(context: CoroutineContext, length: Int, stage: Stage): List<Int> {
    val scope = CoroutineScope(SupervisorJob() + context)
    val signals = List(length) { MutableSignal<Int>() }
    val arrived = mutableListOf<Int>()
    signals.zipWithNext { from, to -> scope.stage(from, to) }
    signals.last().connect { arrived += it }
    signals.first().emit(7)
    return arrived.toList().also { scope.cancel() }
}

class RelaySpec :
    FunSpec({
        val stages =
            mapOf<String, Stage>(
                "flows" to { from, to -> launch { from.asFlow().collect(to::emit) } },
                "bounded flows" to
                    { from, to ->
                        launch { from.asFlow(connectOptions(capacity = 1)).collect { to.emitSuspending(it) } }
                    },
                "awaits" to { from, to -> launch { to.emit(from.await()) } },
                "buffers" to { from, to -> from.bufferIn(this).let { launch { to.emit(it.first()) } } },
                "slots" to { from, to -> from.connect(this) { to.emit(it) } },
                "latest slots" to { from, to -> from.connect(this, mode = SlotMode.Latest) { to.emit(it) } },
                "blocking slots" to { from, to -> from.connect(this, BLOCKING_QUEUED) { to.emitSuspending(it) } },
            )
        for ((name, stage) in stages) {
            plain("a long relay of unconfined $name ends within the first emit") {
                relay(Dispatchers.Unconfined, STAGES, stage) shouldBe listOf(7)
                relay(UnconfinedTestDispatcher(), STAGES, stage) shouldBe listOf(7)
            }
        }

        plain("a relay of emits that block works while it is short, and then throws and does not hang") {
            val blocking: Stage = { from, to -> from.connect(this, BLOCKING_QUEUED) { to.emit(it) } }
            relay(Dispatchers.Unconfined, 100, blocking) shouldBe listOf(7)
            shouldThrow<DeadlockException> { relay(Dispatchers.Unconfined, STAGES, blocking) }
        }
    })

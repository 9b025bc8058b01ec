package consumer

import dev.signals.ConnectionType
import dev.signals.MutableProperty
import dev.signals.MutableQuery
import dev.signals.MutableSignal
import dev.signals.SignalObject
import dev.signals.coroutines.SlotMode
import dev.signals.coroutines.asFlow
import dev.signals.coroutines.asStateFlow
import dev.signals.coroutines.askAllSuspending
import dev.signals.coroutines.await
import dev.signals.coroutines.awaitAfter
import dev.signals.coroutines.bufferIn
import dev.signals.coroutines.connect
import dev.signals.coroutines.emitSuspending
import dev.signals.coroutines.invokeSuspending
import dev.signals.coroutines.signalObject
import dev.signals.coroutines.subscribe
import dev.signals.coroutines.withLoop
import dev.signals.loop.EventLoop
import java.util.concurrent.ConcurrentHashMap
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.withTimeoutOrNull

private const val ROUNDS = 20

/**
 * Listens in every way to signals that other threads emit, and returns the ways that failed or ran on the wrong thread.
 * The caller's dispatcher must have one thread.
 */
suspend fun misplacedListeners(worker: Worker): List<String> {
    val home = Thread.currentThread()
    val faults = ConcurrentHashMap.newKeySet<String>()
    EventLoop.start("other").use { other ->
        for ((name, way) in waysToListen(worker, SignalObject(other))) {
            val isHome = {
                if (Thread.currentThread() !== home) faults += "$name ran on ${Thread.currentThread().name}"
            }
            runCatching {
                repeat(ROUNDS) {
                    withTimeout(20.seconds) {
                        way(isHome)
                        isHome()
                    }
                }
            }
                .onFailure { faults += "$name threw $it" }
        }
    }
    return faults.sorted()
}

private fun waysToListen(worker: Worker, far: SignalObject): Map<String, suspend CoroutineScope.(() -> Unit) -> Unit> =
    mapOf(
        "asFlow" to { isHome -> worker.progress().asFlow().take(2).collect { isHome() } },
        "subscribe" to { isHome -> worker.progress().subscribe().use { it.take(2).collect { isHome() } } },
        "await" to { _ -> worker.progress().await() },
        "await's predicate" to { isHome -> worker.progress().await { true.also { isHome() } } },
        "awaitAfter" to { _ -> MutableSignal<Int>().run { awaitAfter { far.invokeLater { emit(1) } } } },
        "a sequential slot" to { isHome -> runSlot(worker, SlotMode.Sequential, isHome) },
        "a concurrent slot" to { isHome -> runSlot(worker, SlotMode.concurrent(2), isHome) },
        "a latest slot" to { isHome -> runSlot(worker, SlotMode.Latest, isHome) },
        "asStateFlow" to
            { isHome ->
                val property = MutableProperty(0)
                property.asStateFlow().first { value ->
                    isHome()
                    if (value == 0) far.invokeLater { property.set(1) }
                    value == 1
                }
            },
        "bufferIn" to { isHome -> worker.progress().bufferIn(this) {}.take(2).collect { isHome() } },
        "a slot of signalObject()" to
            { isHome ->
                val ran = CompletableDeferred<Unit>()
                worker.progress().connect(signalObject()) { ran.complete(isHome()) }
                ran.await()
            },
        "an observer of signalObject()" to
            { isHome ->
                val property = MutableProperty(0)
                val changed = CompletableDeferred<Unit>()
                property.observe(signalObject()) { if (it == 0) isHome() else changed.complete(isHome()) }
                far.invokeLater { property.set(1) }
                changed.await()
            },
        "withLoop on signalObject()" to { isHome -> signalObject().withLoop { isHome() } },
        "a lazy source of a flow that times out" to
            { isHome ->
                val idle = MutableSignal<Int>().apply { whileConnected(isHome, isHome) }
                withTimeoutOrNull(1) { idle.asFlow().first() }
                withTimeoutOrNull(1) { idle.await() }
            },
        "emitSuspending" to
            { _ ->
                val signal = MutableSignal<Int>()
                signal.connect(far, ConnectionType.BLOCKING_QUEUED) {}.use { signal.emitSuspending(1) }
            },
        "askAllSuspending" to
            { _ ->
                val query = MutableQuery<Int, Int>()
                query
                    .connect(far, ConnectionType.BLOCKING_QUEUED) { it + 1 }
                    .use { check(query.askAllSuspending(1) == listOf(2)) }
            },
        "invokeSuspending" to { _ -> far.invokeSuspending {} },
    )

private suspend fun CoroutineScope.runSlot(worker: Worker, mode: SlotMode, isHome: () -> Unit) {
    val ran = CompletableDeferred<Unit>()
    val slot: suspend (Int) -> Unit = {
        isHome()
        delay(1)
        isHome()
        ran.complete(Unit)
    }
    worker.progress().connect(this, mode = mode, slot = slot).use { ran.await() }
}

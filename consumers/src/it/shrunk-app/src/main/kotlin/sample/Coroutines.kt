package sample

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableQuery
import dev.signals.MutableSignal
import dev.signals.SenderClosedException
import dev.signals.SignalObject
import dev.signals.coroutines.*
import dev.signals.loop.DeadlockException
import dev.signals.loop.EventLoop
import kotlinx.coroutines.*
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.toList

private class Thermostat : SignalObject() {
    var target by property(18)
}

fun Checks.verifySuspending(name: String, body: suspend CoroutineScope.() -> Unit) =
    verify(name) { runBlocking(block = body) }

fun Checks.coroutines() {
    verifySuspending("flows deliver everything and complete with the sender") {
        val owner = SignalObject()
        val signal = MutableSignal<Int>(owner)
        val collected = async(start = UNDISPATCHED) { signal.asFlow().toList() }
        val subscription = signal.subscribe()
        collectGarbage()
        flowOf(1, 2, 3).emitIn(this, signal).join()
        owner.close()
        expect(collected.await(), listOf(1, 2, 3))
        expect(subscription.toList(), listOf(1, 2, 3))
        expectFailure<SenderClosedException> { signal.await() }
    }

    verifySuspending("a coroutine awaits a value") {
        val signal = MutableSignal<Int>()
        expect(signal.awaitAfter({ it > 1 }) { (1..3).forEach(signal::emit) }, 2)
    }

    verifySuspending("suspending slots answer suspending emits") {
        val signal = MutableSignal<Int>()
        val query = MutableQuery<Int, Int>()
        val seen = mutableListOf<Int>()
        val saving =
            signal.connect(this, BLOCKING_QUEUED, SlotMode.concurrent(2)) {
                yield()
                seen += it
            }
        val answering = query.connect(this) { it * 2 }
        collectGarbage()
        signal.emitSuspending(1)
        expect(seen + query.askAllSuspending(2), listOf(1, 4))
        saving.disconnectSuspending()
        answering.disconnect()
    }

    verifySuspending("a blocking emit to the caller's own event loop is reported") {
        val signal = MutableSignal<Int>()
        signal.connect(this, BLOCKING_QUEUED) {}.use { expectFailure<DeadlockException> { signal.emit(1) } }
    }

    verifySuspending("dispatchers are loops, and loops are dispatchers") {
        val pooled = Dispatchers.Default.asLoop()
        expect(SignalObject(pooled).invokeSuspending { pooled.isCurrent }, true)
        val loop = EventLoop.start("worker")
        val worker = SignalObject(loop)
        expect(withContext(loop.asDispatcher()) { loop.isCurrent }, true)
        val waiting = worker.scope.launch { awaitCancellation() }
        collectGarbage()
        worker.close()
        waiting.join()
        loop.closeSuspending()
    }

    verifySuspending("a delegated property is a state flow") {
        val thermostat = Thermostat()
        val warm = async(start = UNDISPATCHED) { thermostat::target.asProperty().asStateFlow().first { it > 20 } }
        collectGarbage()
        thermostat.target = 21
        expect(warm.await(), 21)
    }
}

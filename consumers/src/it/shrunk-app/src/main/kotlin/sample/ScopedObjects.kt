package sample

import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.coroutines.*
import dev.signals.loop.EventLoop
import dev.signals.meta.MetaObject
import dev.signals.testing.ManualLoop
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.*
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.flow.first

/** A class that cannot extend `SignalObject`, as a `ViewModel` cannot. */
private class Model(scope: CoroutineScope) {
    val owner = scope.signalObject()
    val failed by owner.signal<String>()
    val messages = failed.bufferIn(scope)

    fun fail(message: String) = owner.mutable(failed).emit(message)
}

fun Checks.scopedObjects() {
    verifySuspending("a buffer keeps events for later collectors") {
        val scope = CoroutineScope(Dispatchers.Default)
        val model = Model(scope)
        collectGarbage()
        listOf("offline", "disk full").forEach(model::fail)
        expect(List(2) { model.messages.first() }, listOf("offline", "disk full"))
        expect(MetaObject.of(model).signals().map { it.signature() }, listOf("failed(String)"))
        scope.cancel()
        expect(model.owner.isClosed, true)
    }

    verify("a scope closes an object and a buffer that the program has dropped") {
        val scope = CoroutineScope(Dispatchers.Default)
        val signal = MutableSignal<Int>()
        val seen = mutableSetOf<String>()
        onNewThread {
            scope.signalObject().destroyed().connect { seen += "closed" }
            signal.bufferIn(scope) { seen += "undelivered $it" }
        }
        signal.emit(1)
        collectGarbage()
        scope.cancel()
        expect(seen, setOf("closed", "undelivered 1"))
    }

    verifySuspending("a block runs on an object's loop") {
        val clicked = MutableSignal0()
        val click = async(start = UNDISPATCHED) { clicked.asUnitFlow().first() }
        val loop = EventLoop.start("worker")
        expect(SignalObject(loop).withLoop { clicked.emit().let { loop.isCurrent } }, true)
        click.await()
        expect(loop.closeWithin(20.seconds), true)
    }

    verify("timers take Kotlin durations") {
        val loop = ManualLoop()
        var rang = false
        SignalObject(loop).singleShot(2.seconds) { rang = true }
        loop.advance(2.seconds)
        expect(rang, true)
    }
}

package sample

import dev.signals.ConnectionType.QUEUED
import dev.signals.MutableProperty
import dev.signals.MutableSignal
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.coroutines.connectOptions
import dev.signals.testing.ManualLoop
import java.lang.ref.WeakReference
import java.time.Duration

private class Counter : SignalObject() {
    var total = 0

    fun listenWeakly(signal: MutableSignal<Int>) = signal.connect(this, connectOptions(weak = true)) { total += it }
}

/** Checks what keeps what alive. A shrinker removes a field that is never read, and with it the reference. */
fun Checks.lifetimes() {
    verify("a weak connection survives collections while its receiver lives") {
        val signal = MutableSignal<Int>()
        val counter = Counter()
        counter.listenWeakly(signal)
        collectGarbage()
        signal.emit(5)
        expect(counter.total, 5)
    }

    verify("a weak connection ends with its receiver") {
        val signal = MutableSignal<Int>()
        onNewThread { Counter().listenWeakly(signal) }
        collectUntil {
            signal.emit(1)
            signal.connectionCount() == 0
        }
    }

    verify("a connection keeps its receiver until it is disconnected") {
        val signal = MutableSignal<Int>()
        val receiver = onNewThread { WeakReference(SignalObject().also { signal.connect(it) {} }) }
        collectGarbage()
        expect(receiver.get() != null, true)
        signal.disconnectAll()
        collectUntil { receiver.get() == null }
    }

    verify("an owner closes a connection whose handle was dropped") {
        val owner = SignalObject()
        val receiver = SignalObject()
        val owned = MutableSignal<Int>(owner).apply { connect {} }
        val free = MutableSignal<Int>().apply { connect(receiver) {} }
        collectGarbage()
        owner.close()
        receiver.close()
        expect(owned.connectionCount() + free.connectionCount(), 0)
    }

    verify("queued calls, timers and bindings need no reference from the program") {
        val loop = ManualLoop()
        val seen = mutableListOf<String>()
        val source = MutableProperty(0)
        MutableSignal<Int>().apply { connect(SignalObject(loop), QUEUED) { seen += "call" } }.emit(1)
        SignalTimer.singleShot(Duration.ofSeconds(1), SignalObject(loop)) { seen += "timer" }
        MutableProperty(0).apply { bind(source) }.changed().connect { seen += "bound" }
        collectGarbage()
        loop.advance(Duration.ofSeconds(1))
        source.set(1)
        expect(seen, listOf("call", "timer", "bound"))
    }

    verify("a tree closes from the top") {
        val loop = ManualLoop()
        val parent = SignalObject(loop)
        val seen = mutableListOf<String>()
        SignalObject(parent).setObjectName("child")
        parent.destroyed().connect { seen += "parent" }
        parent.findChild(SignalObject::class.java, "child")?.destroyed()?.connect { seen += "child" }
        parent.closeLater()
        collectGarbage()
        loop.runUntilIdle()
        expect(seen, listOf("parent", "child"))
    }
}

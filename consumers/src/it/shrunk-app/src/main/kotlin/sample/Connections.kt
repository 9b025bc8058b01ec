package sample

import dev.signals.ConnectionGroup
import dev.signals.ConnectionType.QUEUED
import dev.signals.Diagnostics
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.MutableSignal2
import dev.signals.MutableSignal3
import dev.signals.SignalBlocker
import dev.signals.SignalObject
import dev.signals.Slot3
import dev.signals.coroutines.connectOptions
import dev.signals.testing.ManualLoop
import dev.signals.testing.SignalSpy

fun Checks.connections() {
    verify("signals of each arity call their slots in order") {
        val seen = mutableListOf<String>()
        MutableSignal0().apply { connect { seen += "none" } }.emit()
        MutableSignal<String?>().apply { repeat(2) { slot -> connect { seen += "$slot $it" } } }.emit(null)
        MutableSignal2<Int, Int>().apply { connect { a, b -> seen += "$a$b" } }.emit(1, 2)
        MutableSignal3<Int, Int, Int>().apply { connect(Slot3.takingFirst { seen += "$it" }) }.emit(3, 4, 5)
        expect(seen, listOf("none", "0 null", "1 null", "12", "3"))
    }

    verify("keys, single-shots and groups end connections") {
        val signal = MutableSignal<Int>()
        val seen = mutableListOf<String>()
        repeat(2) { signal.connectWith(connectOptions(unique = true, key = "save")) { seen += "key $it" } }
        signal.connectWith(connectOptions(singleShot = true)) { seen += "once $it" }
        ConnectionGroup().use { group ->
            group.add(signal.connect { seen += "group $it" })
            signal.emit(1)
        }
        expect(signal.disconnectKey("save"), true)
        signal.emit(2)
        expect(seen, listOf("key 1", "once 1", "group 1"))
    }

    verify("blocking, forwarding and the sender") {
        val owner = SignalObject()
        val receiver = SignalObject()
        val signal = MutableSignal<Int>(owner)
        val relay = MutableSignal<Int>()
        val spy = SignalSpy(relay)
        val forwarding = signal.forwardTo(relay)
        var sender: SignalObject? = null
        signal.connect(receiver) {
            collectGarbage()
            sender = receiver.sender()
        }
        SignalBlocker(owner).use { signal.emit(1) }
        signal.emit(2)
        forwarding.setBlocked(true)
        signal.emit(3)
        expect(spy.values(), listOf(2))
        expect(sender, owner)
    }

    verify("a source runs only while it is connected") {
        val signal = MutableSignal0()
        val seen = mutableListOf<String>()
        signal.whileConnected({ seen += "start" }, { seen += "stop" })
        val connection = signal.connect(SignalObject()) {}
        collectGarbage()
        connection.disconnectAndWait()
        expect(seen, listOf("start", "stop"))
        expect(signal.connectionCount(), 0)
    }

    verify("a slot's exception reaches the emitter after the later slots") {
        val signal = MutableSignal0()
        signal.connect { error("first") }
        signal.connect { error("second") }
        val failure = expectFailure<IllegalStateException> { signal.emit() }
        expect(listOf(failure.message, failure.suppressed.single().message), listOf("first", "second"))
    }

    verify("an endless cycle names its signal") {
        val signal = MutableSignal0(SignalObject(), "echo")
        signal.connect { signal.emit() }
        expectText(expectFailure<Error> { signal.emit() }.message, "echo")
    }

    verify("diagnostics cross a queue") {
        val loop = ManualLoop()
        val request = ThreadLocal<String?>()
        val signal = MutableSignal0()
        var failure: Throwable? = null
        loop.setErrorHandler { thrown, _ -> failure = thrown }
        Diagnostics.setDebug(true)
        Diagnostics.carryContext<String?>({ request.get() }, { request.set(it) }).use {
            signal.connect(SignalObject(loop), QUEUED) { error("in ${request.get()}") }
            request.set("request 7")
            signal.emit()
            request.remove()
            loop.runUntilIdle()
        }
        Diagnostics.setDebug(false)
        expect(failure?.message, "in request 7")
        expect(failure?.suppressed?.size, 2)
    }
}

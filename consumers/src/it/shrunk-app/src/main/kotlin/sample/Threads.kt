package sample

import dev.signals.ConnectionType
import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.ConnectionType.DIRECT
import dev.signals.LoopThread
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.coroutines.connectOptions
import dev.signals.loop.DeadlockException
import dev.signals.loop.DeliveryException
import dev.signals.loop.EventLoop
import dev.signals.loop.LocalLoop
import dev.signals.loop.Loop
import dev.signals.testing.ManualLoop
import java.time.Duration
import java.util.concurrent.Executors
import kotlin.time.Duration.Companion.milliseconds

private fun expectEachTypeOn(loop: Loop) {
    val receiver = SignalObject(loop)
    for (type in ConnectionType.entries) {
        val signal = MutableSignal<Int>()
        val seen = mutableListOf<Pair<Int, Boolean>>()
        signal.connect(receiver, type) { seen += it to loop.isCurrent }
        // Enough calls to fill several of the queue's chunks.
        repeat(2_000, signal::emit)
        expect(receiver.invokeAndWait { seen.toList() }, List(2_000) { it to (type != DIRECT) })
    }
}

fun Checks.threads() {
    verify("each connection type on an event loop") { EventLoop.start("worker").use(::expectEachTypeOn) }

    verify("each connection type on an executor and on a toolkit") {
        val thread = ThreadLocal<Boolean>()
        val executor = Executors.newSingleThreadExecutor()
        executor.execute { thread.set(true) }
        expectEachTypeOn(Loop.serial(executor))
        expectEachTypeOn(Loop.of("toolkit", executor) { thread.get() == true })
        executor.shutdown()
    }

    verify("an object moves to a loop thread") {
        val thread = LoopThread("mover")
        val worker = SignalObject()
        worker.moveTo(thread.eventLoop())
        thread.start()
        expect(worker.invokeAndWait { Thread.currentThread().name }, "mover")
        thread.exit(3)
        expect(thread.join(), 3)
    }

    verify("a thread's own loop runs a nested loop and a real timer") {
        EventLoop.forCurrentThread().use { loop ->
            val nested = LocalLoop()
            SignalTimer.singleShot(Duration.ofMillis(1), SignalObject(loop)) { nested.exit(7) }
            expect(nested.exec(), 7)
        }
    }

    verify("a cycle of blocking calls is reported") {
        EventLoop.start("left").use { left ->
            EventLoop.start("right").use { right ->
                val failure =
                    expectFailure<DeadlockException> {
                        SignalObject(left).invokeAndWait {
                            SignalObject(right).invokeAndWait { SignalObject(left).invokeAndWait {} }
                        }
                    }
                expectText(failure.message, "right")
            }
        }
    }

    verify("a long wait times out") {
        val signal = MutableSignal0()
        EventLoop.start("idle").use { idle ->
            signal.connect(SignalObject(Loop.serial {}), connectOptions(BLOCKING_QUEUED, timeout = 300.milliseconds)) {}
            expectFailure<DeliveryException> { SignalObject(idle).invokeAndWait { signal.emit() } }
        }
    }

    verify("a full loop refuses a call") {
        val signal = MutableSignal0()
        signal.connect(SignalObject(ManualLoop().apply { setMaxPending(1) }), ConnectionType.QUEUED) {}
        signal.emit()
        expectFailure<DeliveryException> { signal.emit() }
    }
}

package sample

import dev.signals.ConnectOptions
import dev.signals.ConnectionType.AUTO
import dev.signals.ConnectionType.QUEUED
import dev.signals.MutableProperty
import dev.signals.MutableSignal
import dev.signals.Signal
import dev.signals.SignalObject
import dev.signals.coroutines.*
import dev.signals.testing.ManualLoop
import java.lang.ref.WeakReference
import kotlin.concurrent.thread
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.first

fun Checks.derivedState() {
    verify("a computed runs once for a batch") {
        val width = MutableProperty(1)
        val height = MutableProperty(1)
        var runs = 0
        val area = computed {
            runs++
            collectGarbage() // A thread holds its batch and its running function only weakly.
            width.value * height.value
        }
        val seen = mutableListOf<Int>()
        area.observe { seen += it }
        batch {
            width.value = 2
            collectGarbage()
            height.value = 3
        }
        expect(seen, listOf(1, 6))
        expect(runs, 2)
    }

    verify("observers need no reference from the program") {
        val loop = ManualLoop()
        val source = MutableProperty(1)
        val ignored = MutableProperty(0)
        val seen = mutableSetOf<String>()
        onNewThread {
            source.map { it * 2 }.map { "mapped $it" }.changed().connect { seen += it }
            computed { source.value + 1 }.observe(SignalObject(loop)) { seen += "observed $it" }
            effect { seen += "effect ${source.value + untracked { ignored.value }}" }
            MutableProperty(SignalObject(loop), 0).apply { bind(QUEUED, source) }.observe { seen += "bound $it" }
        }
        loop.runUntilIdle()
        seen.clear()
        collectGarbage()
        source.value = 5
        ignored.value = 1
        loop.runUntilIdle()
        expect(seen, setOf("mapped 10", "observed 6", "effect 5", "bound 5"))
    }

    verify("a source does not keep an unobserved computed") {
        val source = MutableProperty(1)
        val doubled = onNewThread { WeakReference(source.map { it * 2 }.also { it.observe {}.disconnect() }) }
        collectUntil { doubled.get() == null }
        expect(source.value, 1)
    }

    verify("a computed keeps its failure, and recovers") {
        val divisor = MutableProperty(0)
        val share = computed { 12 / divisor.value }
        expectFailure<ArithmeticException> { share.value }
        divisor.value = 4
        expect(share.value, 3)
        expectFailure<IllegalStateException> { computed { divisor.set(1) }.value }
    }

    verify("racing batches stay atomic") {
        val left = MutableProperty(0)
        val right = MutableProperty(0)
        val balance = computed { left.value + right.value }
        val writers =
            List(2) {
                thread {
                    repeat(2_000) {
                        batch {
                            left.update { it + 1 }
                            right.update { it - 1 }
                        }
                        expect(balance.value, 0)
                    }
                }
            }
        writers.forEach { it.join() }
        expect(left.value, 4_000)
    }

    verifySuspending("a computed is a state flow") {
        val source = MutableProperty(1)
        val large = async(start = UNDISPATCHED) { source.map { it * 10 }.asStateFlow().first { it > 10 } }
        collectGarbage()
        source.value = 2
        expect(large.await(), 20)
        expect(source.asStateFlow(), source.asStateFlow())
    }

    verify("views need no reference from the program, and priorities order slots") {
        val odd = MutableSignal<Int>()
        val even = MutableSignal<Int>()
        val seen = mutableListOf<String>()
        onNewThread { Signal.merge(odd, even).filter { it > 1 }.map { "view $it" }.connect { seen += it } }
        even.connectWith(ConnectOptions.of(AUTO).priority(1)) { seen += "first $it" }
        collectGarbage()
        odd.emit(1)
        even.emit(2)
        expect(seen, listOf("first 2", "view 2"))
    }
}

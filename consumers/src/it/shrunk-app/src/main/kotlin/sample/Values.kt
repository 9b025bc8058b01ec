package sample

import dev.signals.ConnectOptions
import dev.signals.ConnectionType.QUEUED
import dev.signals.MutableProperty
import dev.signals.MutableQuery
import dev.signals.MutableSignal
import dev.signals.Overflow
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.testing.ManualLoop
import java.time.Duration

private val queued = ConnectOptions.of(QUEUED)
private val second = Duration.ofSeconds(1)

private fun burstThrough(options: ConnectOptions): List<Int> {
    val loop = ManualLoop()
    val signal = MutableSignal<Int>()
    val seen = mutableListOf<Int>()
    signal.connect(SignalObject(loop), options) { seen += it }
    (1..5).forEach(signal::emit)
    collectGarbage()
    loop.advance(second.multipliedBy(5))
    return seen
}

fun Checks.values() {
    verify("each kind of flow control") {
        expect(burstThrough(queued.conflated()), listOf(5))
        expect(burstThrough(queued.bounded(2, Overflow.DROP_OLDEST)), listOf(4, 5))
        expect(burstThrough(queued.bounded(2, Overflow.DROP_NEWEST)), listOf(1, 2))
        expect(burstThrough(queued.throttled(second)), listOf(1, 5))
        expect(burstThrough(queued.throttledFirst(second)), listOf(1))
        expect(burstThrough(queued.debounced(second)), listOf(5))
        expect(burstThrough(queued.copying<Int> { -it }), listOf(-1, -2, -3, -4, -5))
    }

    verify("properties bind both ways") {
        val metres = MutableProperty(1)
        val centimetres = MutableProperty(0)
        centimetres.bindBothWays(metres, { it * 100 }, { it / 100 })
        metres.update { it + 1 }
        expect(centimetres.get(), 200)
        centimetres.set(500)
        expect(metres.get(), 5)
    }

    verify("a query collects answers") {
        val query = MutableQuery<Int, Int>()
        query.connect { it + 1 }
        query.connect { it * 10 }
        expect(query.askAll(2), listOf(3, 20))
        expect(query.askFirst(2) { it > 5 }, 20)
    }

    verify("a timer repeats") {
        val loop = ManualLoop()
        val timer = SignalTimer(loop)
        var ticks = 0
        timer.timeout().connect { ticks++ }
        timer.start(second)
        loop.advance(second.multipliedBy(3))
        expect(ticks, 3)
    }
}

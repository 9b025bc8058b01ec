package sample

import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.MutableSignal2
import dev.signals.Slot
import dev.signals.coroutines.connect
import dev.signals.coroutines.connectOptions
import dev.signals.coroutines.disconnect
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.yield

class View {
    var total = 0

    fun show(value: Int) {
        total += value
    }

    fun hide(value: Int) {
        total -= value
    }

    fun move(x: Int, y: Int) {
        total += x * y
    }

    fun clear() {
        total = 0
    }

    fun fill() {
        total = 100
    }

    suspend fun load(value: Int) {
        yield()
        show(value)
    }
}

private val unique = connectOptions(unique = true)
private val view = View()
private val other = View()
private val signal = MutableSignal<Int>()
private val signal0 = MutableSignal0()
private val signal2 = MutableSignal2<Int, Int>()

private fun agreed(refused: Boolean, disconnected: Boolean): Boolean {
    expect("disconnect says $disconnected", "disconnect says $refused")
    return refused
}

private fun areSame(first: Slot<Int>, second: Slot<Int>): Boolean {
    signal.connect(first)
    val again = signal.connectWith(unique, second)
    val refused = !again.isConnected
    again.disconnect()
    return agreed(refused, signal.disconnect(second))
}

/** Returns whether the library takes the two slots of a form for one. */
private fun isRecognised(form: String): Boolean =
    when (form) {
        "one slot object" -> Slot<Int> { view.show(it) }.let { areSame(it, it) }
        "Java reference, one place" -> areSame(JavaSlots.show(view), JavaSlots.show(view))
        "Java reference, two places" -> areSame(JavaSlots.show(view), JavaSlots.showElsewhere(view))
        "Java lambda, one place" -> areSame(JavaSlots.showTimes(view, 1000), JavaSlots.showTimes(view, 1000))
        "Kotlin reference, one place" -> List(2) { signal.connectWith(unique, view::show) }.any { !it.isConnected }
        "Kotlin reference, two places" -> {
            signal.connect(view::show)
            signal2.connect(view::move)
            agreed(!signal2.connectWith(unique, view::move).isConnected, signal.disconnect(view::show))
        }
        "Kotlin reference of no argument, one place" ->
            List(2) { signal0.connectWith(unique, view::clear) }.any { !it.isConnected }
        "Kotlin reference of no argument, two places" -> {
            signal0.connect(view::clear)
            signal0.disconnect(view::clear)
        }
        "Kotlin reference in a val" -> {
            val show = view::show
            signal.connect(show)
            signal.disconnect(show)
        }
        "Kotlin function in a val" -> {
            val show: (Int) -> Unit = { view.show(it) }
            signal.connect(show)
            signal.disconnect(show)
        }
        "suspending reference" -> {
            val scope = CoroutineScope(Dispatchers.Unconfined)
            signal.connect(scope, slot = view::load)
            agreed(!signal.connect(scope, unique, slot = view::load).isConnected, signal.disconnect(scope, view::load))
        }
        "key" -> {
            signal0.connectWith(connectOptions(key = view::clear)) { view.clear() }
            signal0.disconnectKey(view::clear)
        }
        "other receivers" -> areSame(JavaSlots.show(view), JavaSlots.show(other))
        "other captured values" -> areSame(JavaSlots.showTimes(view, 2), JavaSlots.showTimes(view, 3))
        "other Java methods" -> areSame(JavaSlots.show(view), JavaSlots.hide(view))
        "other Kotlin methods" -> {
            signal.connect(view::show)
            signal.disconnect(view::hide) || signal.disconnect(other::show)
        }
        "other Kotlin methods of no argument" -> {
            signal0.connect(view::clear)
            signal0.disconnect(view::fill) || signal0.disconnect(other::clear)
        }
        "other lambdas around one reference" -> {
            val show = view::show
            areSame(Slot { show(it * 2) }, Slot { show(it * 3) })
        }
        else -> error("No form is called '$form'")
    }

/** Tries one form of slot, twice over. Each form needs a process of its own, since the library warns only once. */
fun main(arguments: Array<String>) {
    val results =
        List(2) {
            isRecognised(arguments.single()).also {
                // A shrinker drops what a slot captures unless the slot is called and has an effect.
                signal.emit(1)
                signal0.emit()
                signal2.emit(1, 2)
                listOf(signal, signal0, signal2).forEach { it.disconnectAll() }
            }
        }
    println("recognised: ${results.distinct().single()}, totals: ${view.total} ${other.total}")
}

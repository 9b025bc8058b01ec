package dev.signals.coroutines

import dev.signals.MutableQuery
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.MutableSignal2
import dev.signals.SignalObject
import dev.signals.Slot0
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.yield

private class View {
    val shown = mutableListOf<Int>()

    fun clear() = shown.clear()

    fun show(value: Int) {
        shown += value
    }

    fun add(value: Int) = shown.add(value)

    fun move(x: Int, y: Int) {
        shown += x + y
    }

    suspend fun load(value: Int) {
        yield()
        show(value)
    }
}

private fun refresh() = Unit

class ReferencesSpec :
    FunSpec({
        val unique = connectOptions(unique = true)

        virtual("a reference written twice is one slot of a receiver") {
            val view = View()
            val receiver = SignalObject()
            val signal = MutableSignal<Int>()
            signal.connect(receiver, unique, view::show).isConnected shouldBe true
            signal.connect(receiver, unique, view::show).isConnected shouldBe false
            signal.connect(receiver, unique, View()::show).isConnected shouldBe true
            signal.connect(receiver, unique, view::add).isConnected shouldBe true
            signal.disconnect(view::show) shouldBe true
            signal.disconnect(receiver, view::add) shouldBe true
            signal.connectionCount() shouldBe 1
        }

        virtual("references disconnect at other arities, and from queries") {
            val view = View()
            MutableSignal0().apply { connect(view::clear) }.disconnect(view::clear) shouldBe true
            MutableSignal2<Int, Int>().apply { connect(view::move) }.disconnect(view::move) shouldBe true
            MutableQuery<Int, Boolean>().apply { connect(view::add) }.disconnect(view::add) shouldBe true
        }

        virtual("slots of no argument differ by method and receiver, and lambdas by their place") {
            val view = View()
            val signal = MutableSignal0()
            val slots =
                listOf<Slot0>(
                    Slot0(view::clear),
                    Slot0(View()::clear),
                    Slot0(view::hashCode),
                    Slot0(::refresh),
                    Slot0 { view.clear() },
                    Slot0 { view.show(1) },
                )
            slots.map { signal.connectWith(unique, it).isConnected } shouldBe slots.map { true }
            signal.connectWith(unique, view::clear).isConnected shouldBe false
            signal.disconnect(::refresh) shouldBe true
        }

        virtual("a lambda that only captures a reference is another slot") {
            val show = View()::show
            val signal = MutableSignal<Int>()
            signal.connect { show(it * 2) }
            signal.disconnect(show) shouldBe false
        }

        virtual("a reference is a key") {
            val view = View()
            val signal = MutableSignal<Int>()
            signal.connect(SignalObject(), connectOptions(key = view::show), view::show)
            signal.disconnectKey(view::show) shouldBe true
        }

        virtual("a reference written twice is one slot of a scope") {
            val view = View()
            val signal = MutableSignal<Int>()
            signal.connect(this, unique, slot = view::load).isConnected shouldBe true
            signal.connect(this, unique, slot = view::load).isConnected shouldBe false
            signal.connect(this, unique, slot = view::show).isConnected shouldBe true
            signal.connect(backgroundScope, unique, slot = view::load).isConnected shouldBe true
            signal.disconnect(this, view::load) shouldBe true
            signal.disconnect(this, view::show) shouldBe true
            signal.disconnect(this, view::show) shouldBe false
            signal.connectionCount() shouldBe 1
        }
    })

package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableSignal
import dev.signals.MutableSignal2
import dev.signals.Signal
import dev.signals.Signal2
import dev.signals.SignalObject
import dev.signals.meta.Invokable
import dev.signals.meta.MetaObject
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.delay

/** Classes as people write them in Kotlin, wired by name. */
private class Thermometer : SignalObject() {
    private val _measured = MutableSignal<Int>(this)
    val measured: Signal<Int>
        get() = _measured

    private val mutableLabelled = MutableSignal2<String?, Int>(this)
    val labelled: Signal2<String?, Int> = mutableLabelled

    fun measure(degrees: Int) {
        _measured.emit(degrees)
        mutableLabelled.emit(null, degrees)
    }
}

private class Knob : SignalOwner() {
    val turned by signal<Int>()
    val pressed by signal0()
    var volume by property(0)
    var isMuted by property(false)
    var level by property(1)
        private set

    fun turn(steps: Int) = turned.emit(steps)

    fun press() = pressed.emit()
}

private class Relay : SignalObject() {
    val same = MutableSignal2<String, Int>(this)
    val fewer = MutableSignal<String>(this)
    val ownerless = MutableSignal<String>()
}

private class Display : SignalObject() {
    val log = mutableListOf<String>()

    @Invokable
    fun show(value: Int) {
        log += "show $value"
    }

    @Invokable
    internal fun note(label: String?, value: Int) {
        log += "note $label $value"
    }

    @Invokable @JvmOverloads fun format(value: Int, unit: String = "C") = "$value$unit".also { log += it }

    @Invokable
    suspend fun load(value: Int) {
        delay(1)
        show(value)
    }

    fun unmarked(value: Int) = show(value)

    @Suppress("FunctionNaming", "UnusedPrivateMember")
    @Invokable
    private fun on_knob_pressed() {
        log += "pressed"
    }
}

class MetaSpec :
    FunSpec({
        real("a private mutable signal is found by its public property") {
            val thermometer = Thermometer()
            val display = Display()
            MetaObject.of(thermometer).signals().map { it.name() } shouldContainAll listOf("labelled", "measured")
            MetaObject.connect(thermometer, "measured(value: Int)", display, "show(Int)")
            MetaObject.connect(thermometer, "labelled(String?, Int)", display, "note")
            thermometer.measure(20)
            display.log shouldBe listOf("show 20", "note null 20")
        }

        real("signals declared in one line have their names and types") {
            val knob = Knob()
            val display = Display()
            MetaObject.of(knob).signals().single { it.name() == "turned" }.parameterTypes() shouldBe
                listOf(Int::class.javaObjectType)
            MetaObject.connect(knob, "turned(Int)", display, "show")
            knob.turn(3)
            MetaObject.disconnect(knob, "turned", display, null) shouldBe true
            knob.turn(4)
            display.log shouldBe listOf("show 3")
            shouldThrow<IllegalArgumentException> { MetaObject.connect(knob, "turned(String)", display, "show") }
        }

        for ((target, expected) in listOf("same" to "a 1", "fewer" to "a", "ownerless" to "a")) {
            virtual("emitSuspending blocks no thread through the by-name target '$target'") {
                val loop = dispatcher.asLoop()
                val from = Relay()
                val to = Relay()
                val log = mutableListOf<String>()
                val far = SignalObject(loop)
                to.same.connect(far, BLOCKING_QUEUED) { text, number -> log += "$text $number" }
                to.fewer.connect(far, BLOCKING_QUEUED) { log += it }
                to.ownerless.connect(far, BLOCKING_QUEUED) { log += it }
                MetaObject.connect(from, "same", to, target)
                from.same.emitSuspending("a", 1)
                log shouldBe listOf(expected)
            }
        }

        real("default arguments count where JvmOverloads exposes them") {
            val knob = Knob()
            val display = Display()
            MetaObject.connect(knob, "turned", display, "format(Int)")
            knob.turn(3)
            display.log shouldBe listOf("3C")
            MetaObject.invoke(display, "format", 5, "F") shouldBe "5F"
        }

        real("a delegated property is read, written and observed by name") {
            val knob = Knob()
            val display = Display()
            MetaObject.of(knob).properties().map { it.name() } shouldContainAll listOf("volume", "isMuted", "level")
            MetaObject.of(knob).properties().none { it.name() == "turned" } shouldBe true
            MetaObject.connect(knob, "volumeChanged(Int)", display, "show")
            MetaObject.writeProperty(knob, "volume", 7)
            MetaObject.writeProperty(knob, "isMuted", true)
            knob.volume++
            MetaObject.readProperty(knob, "volume") shouldBe 8
            knob.isMuted shouldBe true
            display.log shouldBe listOf("show 7", "show 8")
        }

        real("a private setter stays private") {
            val knob = Knob()
            shouldThrow<IllegalArgumentException> { MetaObject.writeProperty(knob, "level", 2) }
            MetaObject.readProperty(knob, "level") shouldBe 1
        }

        real("slots are wired by their names, once") {
            val display = Display()
            val knob =
                Knob().apply {
                    setObjectName("knob")
                    setParent(display)
                }
            repeat(2) { MetaObject.connectSlotsByName(display) }
            knob.press()
            display.log shouldBe listOf("pressed")
        }

        real("an unmarked or suspending function is refused at connect") {
            shouldThrow<IllegalArgumentException> { MetaObject.connect(Knob(), "turned", Display(), "unmarked") }
                .message shouldContain "@Invokable"
            shouldThrow<IllegalArgumentException> { MetaObject.connect(Knob(), "turned", Display(), "load") }
                .message shouldContain "suspend"
        }
    })

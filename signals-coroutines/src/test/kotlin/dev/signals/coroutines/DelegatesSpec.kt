package dev.signals.coroutines

import dev.signals.MutableProperty
import dev.signals.SignalObject
import dev.signals.meta.MetaObject
import dev.signals.meta.Snapshot
import dev.signals.testing.ManualLoop
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain

open class Amplifier : SignalObject() {
    var runs = 0
    open var volume by property(3)
    val percent by computed { volume * 10.also { runs++ } }
}

private class InheritingAmplifier : Amplifier()

private class DoublingAmplifier : Amplifier() {
    override var volume: Int
        get() = super.volume * 2
        set(value) {
            super.volume = value / 2
        }
}

private class VolumeLabel(private val amplifier: Amplifier) {
    val volume: String
        get() = "${amplifier.volume}%"

    val percent: Int
        get() = amplifier.percent
}

private object Defaults {
    var volume by MutableProperty(1)
    var balance by MutableProperty(2)
}

private var volume by MutableProperty(4)

private val balance: Int
    get() = Defaults.balance

/** Properties and computeds as Kotlin sees them. */
class DelegatesSpec :
    FunSpec({
        plain("a delegated computed follows a delegated var, and its change signal ends with its object") {
            val amplifier = Amplifier()
            val percent = amplifier::percent.asProperty()
            amplifier.runs shouldBe 0
            val seen = mutableListOf<Int>()
            percent.changed().connect { seen += it }
            batch { ++amplifier.volume + ++amplifier.volume } shouldBe 9
            amplifier.close()
            amplifier.volume = 6
            seen shouldBe listOf(50)
            amplifier.percent shouldBe 60
        }

        plain("a delegated var can be updated and bound") {
            val amplifier = Amplifier()
            val knob = MutableProperty(7)
            amplifier::volume.asMutableProperty().update { it + 1 } shouldBe 4
            amplifier::volume.asMutableProperty().bindBothWays(knob)
            amplifier.volume++
            knob.value shouldBe 8
        }

        plain("asProperty finds the delegates of subclasses, objects and files") {
            InheritingAmplifier()::volume.asProperty().value shouldBe 3
            Defaults::volume.asProperty().value shouldBe 1
            ::volume.asProperty().value shouldBe 4
        }

        plain("asProperty refuses a getter that only reads a property of the same name") {
            val label = VolumeLabel(Amplifier())
            for (reference in listOf(label::volume, label::percent, DoublingAmplifier()::volume, ::balance)) {
                shouldThrow<IllegalArgumentException> { reference.asProperty() }.message shouldContain "not delegated"
            }
        }

        plain("effects track what they read, outside untracked and asProperty") {
            val amplifier = Amplifier()
            val muted = MutableProperty(false)
            val loop = ManualLoop()
            val seen = mutableListOf<String>()
            effect { seen += "${muted.value} ${untracked { amplifier.volume }}" }
            effect(SignalObject(loop)) { seen += "found".also { amplifier::volume.asProperty() } }
            loop.runUntilIdle()
            amplifier.volume = 5
            muted.value = true
            loop.runUntilIdle()
            seen shouldBe listOf("false 3", "found", "true 5")
        }

        plain("the meta-object reads a delegated computed, and messages name the user's class") {
            val amplifier = Amplifier()
            MetaObject.readProperty(amplifier, "percent") shouldBe 30
            Snapshot.of(amplifier).toText() shouldContain "volume -> percent of Amplifier [input]"
            shouldThrow<IllegalStateException> { computed { amplifier.volume++ }.value }.message shouldContain
                "DelegatesSpec"
        }
    })

package dev.signals.coroutines

import dev.signals.MutableProperty
import dev.signals.Property
import dev.signals.SignalObject
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.flow.launchIn
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.test.runCurrent

private data class Home(val street: String, val town: String)

private class Tally : SignalOwner() {
    val count: Property<Int> = property(0)
    val doubled = computed { count.value * 2 }

    fun increment() = update(count) { it + 1 }

    fun reset(target: Property<Int> = count) = set(target, 0)
}

/** Rule 38: lenses and a property's own equality, in their Kotlin forms. */
class Rule38Spec :
    FunSpec({
        plain("two lenses that are set in one batch both reach their source") {
            val home = MutableProperty(Home("", ""))
            var street by home.lens(Home::street) { copy(street = it) }
            var town by home.lens({ it.town }) { copy(town = it) }
            batch {
                street = "Mill Lane"
                town = "Leeds"
            }
            home.value shouldBe Home("Mill Lane", "Leeds")
            home.value = Home("High Street", "York")
            "$street, $town" shouldBe "High Street, York"
        }

        plain("a property and a computed compare with their own equality") {
            val name = SignalObject().property("ann") { old, new -> old.equals(new, ignoreCase = true) }
            val letters = computed(CharArray::contentEquals) { name.value.take(2).toCharArray() }
            val seen = mutableListOf<String>()
            letters.observe { seen += String(it) }
            name.value = "ANN"
            name.value shouldBe "ann"
            name.value = "andy"
            name.value = "bo"
            seen shouldBe listOf("an", "bo")
        }

        virtual("a state flow also skips what is equal, and a suspending observer does not") {
            val rows = SignalObject().property(listOf(1)) { old, new -> old === new }
            var collected = 0
            var observed = 0
            rows.asStateFlow().onEach { collected++ }.launchIn(backgroundScope)
            rows.observe(backgroundScope) { observed++ }
            runCurrent()
            rows.value = listOf(1)
            runCurrent()
            (collected to observed) shouldBe (1 to 2)
        }

        plain("a SignalOwner sets its own read-only properties, and no others") {
            val tally = Tally()
            tally.increment() shouldBe 1
            tally.doubled.value shouldBe 2
            tally.reset()
            tally.count.value shouldBe 0
            shouldThrow<IllegalArgumentException> { tally.reset(Tally().count) }.message shouldContain "owner"
            shouldThrow<IllegalArgumentException> { tally.reset(tally.doubled) }.message shouldContain "computed"
        }
    })

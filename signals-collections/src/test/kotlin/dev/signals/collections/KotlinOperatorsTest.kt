package dev.signals.collections

import dev.signals.Property
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test

class KotlinOperatorsTest {
    @Test
    fun `each usual operator of a list is one edit`() {
        val list = stateListOf(3, 1)
        val seen = mutableListOf<String>()
        list.asProperty().changed().connect { seen += it.joinToString("") }

        list += 2
        list += listOf(5, 4, 7, 6)
        list[0] = 0
        list -= 0
        list.removeAt(0)
        list.sortDescending()
        list.removeAll { it > 5 }
        list.retainAll { it < 3 }

        assertThat(seen).containsExactly("312", "3125476", "0125476", "125476", "25476", "76542", "542", "2")
    }

    @Test
    fun `the operators that read a list are tracked`() {
        val list = stateListOf(1, 2, 3)
        val summary = Property.computed { "${list.filter { it > 1 }.sum()} ${list.last()} ${1 in list} $list" }
        assertThat(summary.get()).isEqualTo("5 3 true [1, 2, 3]")

        Property.batch { list.reverse() }
        list[2] = 4

        assertThat(summary.get()).isEqualTo("9 4 false [3, 2, 4]")
    }

    @Test
    fun `the usual operators of a map work`() {
        val map = stateMapOf("b" to 1, "a" to 2)
        val summary = Property.computed { map.map { (key, value) -> "$key$value" }.joinToString(" ") }

        map["c"] = 3
        map += "d" to 4
        map -= "a"
        map.getOrPut("e") { 5 }
        map.values.removeIf { it == 3 }

        assertThat(summary.get()).isEqualTo("b1 d4 e5")
        assertThat("a" in map).isFalse()
    }
}

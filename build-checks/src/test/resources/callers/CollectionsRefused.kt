@file:Suppress("WildcardImport")

package callers

import dev.signals.*
import dev.signals.collections.*
import dev.signals.swing.*
import dev.signals.swing.SwingBindings.*
import javax.swing.*

// The compiler must report an error on each line that ends in "refused", and on no other.

fun lists(ints: StateList<Int>, nullable: StateList<Int?>) {
    ints.add(null) // refused
    ints.add(0, null) // refused
    ints[0] = null // refused
    ints.addAll(listOf(null)) // refused
    ints.setAll(listOf(null)) // refused
    ints.replaceAll { null } // refused
    StateList<Int>(listOf(null)) // refused
    nullable[0].inc() // refused
    nullable.add(null)
    nullable.setAll(listOf(null))
}

fun maps(map: StateMap<String, Int>) {
    map.put(null, 1) // refused
    map["a"].inc() // refused
    stateMapOf("a" to null) // refused
    map.compute("a") { _, _ -> null }
}

fun forms(owner: SignalObject, list: JList<String>, name: MutableProperty<String>, choice: MutableProperty<String?>) {
    bindText(owner, JTextField(), choice) // refused
    bindText<Int>(owner, JTextField(), MutableProperty(1), { it.toIntOrNull() }, { "$it" }) // refused
    bindText(owner, JTextField(), MutableProperty(1), String::toInt, Int::toString).error().get()?.length
    bindSelection(owner, list, name) // refused
    bindSelection(owner, JTable(), name) // refused
    bindSelection(owner, list, choice)
    bindSelection(owner, JTable(), choice)
    bindSelection(owner, JComboBox(arrayOf("a")), name)
    bindSelection(owner, JComboBox(arrayOf("a")), choice)
    showText(owner, JLabel(), name)
    showText(owner, JLabel(), choice)
}

@file:JvmName("CollectionCallers")
@file:Suppress("WildcardImport")

package callers

import dev.signals.*
import dev.signals.collections.*
import dev.signals.coroutines.*
import dev.signals.swing.*
import javax.swing.JList
import javax.swing.SwingUtilities
import kotlinx.coroutines.*
import kotlinx.coroutines.flow.*

// Callers of the collections and of Swing's models, written as those of Callers.kt are.

private val collectionCallers = mutableMapOf<String, suspend Fixture.() -> Unit>()

private fun collectionCaller(name: String, body: suspend Fixture.() -> Unit) {
    collectionCallers[name] = body
}

private fun lists() {
    collectionCaller("StateList.get") { flowOf(stateListOf(1)[0]).collect { seen += later(it) } }
    collectionCaller("StateList.set") { flowOf(stateListOf(1).set(0, 2)).collect { seen += later(it) } }
    collectionCaller("StateList.removeAt") { flowOf(stateListOf(1).removeAt(0)).collect { seen += later(it) } }
    collectionCaller("StateList.iterator") { for (row in stateListOf(1)) flowOf(row).collect { seen += later(it) } }
    collectionCaller("StateList.subList") { stateListOf(1).subList(0, 1).asFlow().collect { seen += later(it) } }
    collectionCaller("StateList.asProperty") {
        stateListOf(1).asProperty().value.asFlow().collect { seen += later(it) }
    }
    collectionCaller("StateList.removeAll and retainAll") {
        val list = stateListOf(1)
        list.removeAll { row -> launch { flowOf(row).collect { seen += later(it) } }.isCancelled }
        list.retainAll { row -> launch { flowOf(row).collect { seen += later(it) } }.isActive }
    }
    collectionCaller("Rows.observe of a list") {
        val listener =
            object : RowListener<Int> {
                override fun inserted(index: Int, rows: List<Int>) = Unit

                override fun removed(index: Int, count: Int) = Unit

                override fun replaced(index: Int, row: Int) = Unit

                override fun moved(from: Int, to: Int) = Unit
            }
        Rows.observe(
            here,
            stateListOf(1).asProperty(),
            { row -> launch { flowOf(row).collect { seen += later(it) } } },
            listener,
        )
        val asInterface: RowListener<Int> = listener
        asInterface.inserted(0, listOf(1))
        asInterface.replaced(0, 1)
    }
}

private fun maps() {
    collectionCaller("StateMap.get") { flowOf(stateMapOf(1 to 1)[1] ?: 0).collect { seen += later(it) } }
    collectionCaller("StateMap.entries") {
        for ((key, value) in stateMapOf(1 to 1)) flowOf(key, value).collect { seen += later(it) }
    }
    collectionCaller("StateMap.keys") { stateMapOf(1 to 1).keys.asFlow().collect { seen += later(it) } }
    collectionCaller("StateMap.asProperty") {
        stateMapOf(1 to 1).asProperty().value.values.asFlow().collect { seen += later(it) }
    }
    collectionCaller("Rows.observe of a map") {
        val listener: EntryListener<Int, Int> =
            object : EntryListener<Int, Int> {
                override fun inserted(key: Int, value: Int) {
                    launch { flowOf(key, value).collect { seen += later(it) } }
                }

                override fun removed(key: Int) = Unit

                override fun replaced(key: Int, value: Int) = Unit
            }
        Rows.observe(here, stateMapOf(1 to 1).asProperty(), listener)
        listener.inserted(1, 1)
        listener.replaced(1, 1)
        listener.removed(1)
    }
}

private fun models() {
    collectionCaller("Swing's models") {
        val rows = stateListOf(1).asProperty()
        val table = PropertyTableModel(here, rows, { it }, listOf(Column.of("Number", Int::class.java) { it }))
        val list = PropertyListModel.install(here, JList(), rows) { it }
        SwingUtilities.invokeAndWait {}
        flowOf(table.rowAt(0), list.getElementAt(0)).collect { seen += later(it) }
        here.close()
    }
}

/** Runs every caller, and returns how each one that failed did so. */
fun collectionFailures(): List<String> {
    lists()
    maps()
    models()
    return collectionCallers.mapNotNull { (name, body) ->
        val failure = runCatching {
            val seen = runBlocking { withTimeout(20_000) { Fixture(this).apply { body() }.seen } }
            check(seen.toSet() == setOf(1)) { "saw $seen" }
        }
        failure.exceptionOrNull()?.let { "$name: ${it.toString().lineSequence().first()}" }
    }
}

package sample

import dev.signals.Property
import dev.signals.SignalObject
import dev.signals.collections.*
import dev.signals.testing.ManualLoop

private class Replica : RowListener<String> {
    val calls = mutableListOf<String>()

    override fun inserted(index: Int, rows: List<String>) {
        calls += "inserted $index $rows"
    }

    override fun removed(index: Int, count: Int) {
        calls += "removed $index $count"
    }

    override fun replaced(index: Int, row: String) {
        calls += "replaced $index $row"
    }

    override fun moved(from: Int, to: Int) {
        calls += "moved $from $to"
    }
}

fun Checks.collections() {
    verify("a list is followed row by row") {
        val loop = ManualLoop()
        val list = stateListOf("a1", "b1", "c1", "d1")
        val replica = Replica()
        Rows.observe(SignalObject(loop), list.asProperty(), { it[0] }, replica)
        loop.runUntilIdle()
        collectGarbage()
        list.move(0, 3)
        list[0] = "b2"
        list.removeAll { it == "c1" }
        loop.runUntilIdle()
        expect(replica.calls, listOf("inserted 0 [a1, b1, c1, d1]", "removed 2 1", "moved 0 2", "replaced 0 b2"))
        expect(list.subList(0, 2).stream().toArray().toList(), listOf("b2", "d1"))
    }

    verify("a map keeps the reader of a key alive, and wakes no other") {
        val map = stateMapOf("a" to 1)
        val seen = mutableListOf<Int?>()
        Property.effect { seen += map["a"] }
        collectGarbage()
        repeat(100) { map["key$it"] = it }
        map.merge("a", 1, Int::plus)
        map.values.removeIf { it > 1 }
        expect(seen, listOf(1, 2, null))
        expect(map.asProperty().get().toString(), "{key0=0, key1=1}")
    }
}

package sample.small

import dev.signals.MutableSignal
import dev.signals.coroutines.asFlow
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking

fun main() = runBlocking {
    val clicked = MutableSignal<String>()
    val first = async(start = CoroutineStart.UNDISPATCHED) { clicked.asFlow().first() }
    System.gc()
    clicked.emit("works")
    println(first.await())
}

package sample.small

import dev.signals.MutableProperty
import dev.signals.coroutines.asStateFlow
import dev.signals.coroutines.computed
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking

fun main() = runBlocking {
    val verb = MutableProperty("")
    val state = computed { verb.get() + "s" }.asStateFlow()
    val first = async(start = CoroutineStart.UNDISPATCHED) { state.first { it != "s" } }
    System.gc()
    verb.set("work")
    println(first.await())
}

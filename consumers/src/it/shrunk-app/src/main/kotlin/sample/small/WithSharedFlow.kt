package sample.small

import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.MutableSharedFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking

/** The baseline for the sizes of the Kotlin apps. It does not use the library. */
fun main() = runBlocking {
    val clicked = MutableSharedFlow<String>(extraBufferCapacity = 1)
    val first = async(start = CoroutineStart.UNDISPATCHED) { clicked.first() }
    clicked.tryEmit("works")
    println(first.await())
}

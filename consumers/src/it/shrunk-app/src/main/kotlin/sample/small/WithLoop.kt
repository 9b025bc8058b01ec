package sample.small

import dev.signals.coroutines.asDispatcher
import dev.signals.coroutines.asLoop
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runBlocking

/** Uses the coroutine layer without ever creating a signal, so nothing else has set the engine up. */
fun main() = runBlocking(Dispatchers.Default.asLoop().asDispatcher()) { println("works") }

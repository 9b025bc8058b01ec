package consumer

import dev.signals.ConnectionType
import dev.signals.MutableSignal
import dev.signals.SignalObject
import dev.signals.coroutines.asFlow
import dev.signals.coroutines.connect
import dev.signals.coroutines.emitSuspending
import java.io.File
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.yield

/** A project on each supported compiler gets a working library, and no test dependency with it. */
fun main() = runBlocking {
    val expected = Regex("classes|(signals-[a-z-]+|jspecify|kotlin-stdlib|kotlinx-coroutines-core|annotations)-.*")
    val unexpected =
        System.getProperty("java.class.path").split(File.pathSeparator).filterNot { expected.matches(File(it).name) }
    check(unexpected.isEmpty()) { "Unexpected dependencies: $unexpected" }

    val sender = SignalObject()
    val counted = MutableSignal<Int>(sender)
    val heard = mutableListOf<Int>()
    val collected = async(start = CoroutineStart.UNDISPATCHED) { counted.asFlow().toList() }
    val connection =
        counted.connect(this, ConnectionType.BLOCKING_QUEUED) { value ->
            yield()
            heard += value
        }

    counted.emitSuspending(1)
    counted.emitSuspending(2)
    check(heard == listOf(1, 2)) { "Heard $heard" }
    connection.disconnect()
    sender.close()
    check(collected.await() == listOf(1, 2)) { "Collected ${collected.await()}" }
}

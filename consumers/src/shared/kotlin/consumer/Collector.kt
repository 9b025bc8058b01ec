package consumer

import dev.signals.coroutines.asFlow
import kotlinx.coroutines.delay

/** The collector that every server runs. Each event is a value, and the threads before and after a suspension. */
suspend fun streamProgress(worker: Worker, send: suspend (String) -> Unit) {
    worker.progress().asFlow().collect {
        val before = Thread.currentThread().name
        delay(1)
        send("$it|$before|${Thread.currentThread().name}")
    }
}

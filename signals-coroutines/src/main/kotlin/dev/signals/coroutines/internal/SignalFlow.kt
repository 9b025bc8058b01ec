package dev.signals.coroutines.internal

import dev.signals.ConnectOptions
import dev.signals.Source
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.FlowCollector

private val COLLECTOR = ConsumerName("a flow's collector")

/**
 * Implements `asFlow`. It emits only from the collecting coroutine, catches nothing, and checks for cancellation before
 * each value, so it has no need of the checks that `flow { }` would add to each value.
 */
internal class SignalFlow<T>(private val signal: Source<T, *>, private val options: ConnectOptions) : Flow<T> {
    override suspend fun collect(collector: FlowCollector<T>) {
        val reader = InboxReader(currentCoroutineContext(), signal)
        engine.subscribe(signal, options, COLLECTOR, reader).use { inbox ->
            reader.emitAll(inbox, collector)
        }
    }
}

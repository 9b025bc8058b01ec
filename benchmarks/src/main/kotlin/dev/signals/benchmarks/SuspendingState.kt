package dev.signals.benchmarks

import dev.signals.MutableProperty
import dev.signals.coroutines.asProperty
import dev.signals.coroutines.asStateFlow
import dev.signals.coroutines.asyncProperty
import dev.signals.coroutines.computed
import dev.signals.coroutines.value
import dev.signals.coroutines.valueOrNull
import java.util.function.IntConsumer
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.cancel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.SharingStarted
import kotlinx.coroutines.flow.combine
import kotlinx.coroutines.flow.flatMapLatest
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.stateIn
import kotlinx.coroutines.launch

/**
 * A view model's state and its collector. Each method returns the setter of an input. The coroutines are unconfined, as
 * those of `Main.immediate` are on the main thread, so the collector has the result when the setter returns.
 */
public class SuspendingState : AutoCloseable {
    private val scope = CoroutineScope(Dispatchers.Unconfined)
    private val first = MutableStateFlow(0)
    private val second = MutableStateFlow(0)
    private val whileShown = SharingStarted.WhileSubscribed(stopTimeoutMillis = 5000)

    /** The last result that the collector got. */
    public var seen: Int = -1
        private set

    public fun computedOfFlows(): IntConsumer {
        val a = first.asProperty()
        val b = second.asProperty()
        collect(computed { a.value + b.value }.asStateFlow()) { it }
        return IntConsumer { first.value = it }
    }

    public fun combined(): IntConsumer {
        collect(combine(first, second) { a, b -> a + b }.stateIn(scope, whileShown, 0)) { it }
        return IntConsumer { first.value = it }
    }

    public fun asyncProperty(): IntConsumer {
        val key = MutableProperty(0)
        collect(scope.asyncProperty({ key.value }) { it }.asStateFlow()) { it.valueOrNull }
        return IntConsumer { key.value = it }
    }

    /** Null stands for loading. */
    @OptIn(ExperimentalCoroutinesApi::class)
    public fun flatMapLatest(): IntConsumer {
        val results = first.flatMapLatest { key ->
            flow {
                emit(null)
                emit(key)
            }
        }
        collect(results.stateIn(scope, whileShown, null)) { it }
        return IntConsumer { first.value = it }
    }

    private fun <T> collect(state: Flow<T>, resultOf: (T) -> Int?) {
        scope.launch { state.collect { value -> resultOf(value)?.let { seen = it } } }
    }

    override fun close(): Unit = scope.cancel()
}

package dev.signals.benchmarks

import androidx.compose.runtime.State
import androidx.compose.runtime.derivedStateOf
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.snapshots.Snapshot
import androidx.compose.runtime.snapshots.SnapshotStateObserver
import dev.signals.MutableProperty
import dev.signals.coroutines.asStateFlow
import java.util.function.Consumer
import java.util.function.UnaryOperator
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.cancel
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.SharingStarted
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.combine
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.stateIn
import kotlinx.coroutines.launch

/** Builds a graph of derived state with one source, from a library's values of type [N]. Values are boxed in all. */
public interface StatePeer<N : Any> {
    public fun source(): N

    /** Sets the source, and returns when the observers have seen the change. */
    public fun set(value: Number)

    public fun map(input: N, function: UnaryOperator<Int>): N

    public fun sum(inputs: List<N>): N

    public fun observe(input: N, observer: Consumer<Int>)
}

/** Derives with `stateIn`. All coroutines are unconfined, which is the fastest way and keeps them inside the set. */
public class StateFlowPeer : StatePeer<StateFlow<Int>>, AutoCloseable {
    private val scope = CoroutineScope(Dispatchers.Unconfined)
    private val source = MutableStateFlow<Number>(0)

    @Suppress("UNCHECKED_CAST") override fun source(): StateFlow<Int> = source as StateFlow<Int>

    override fun set(value: Number) {
        source.value = value
    }

    override fun map(input: StateFlow<Int>, function: UnaryOperator<Int>): StateFlow<Int> =
        input.map { function.apply(it) }.stateIn(scope, SharingStarted.Eagerly, 0)

    override fun sum(inputs: List<StateFlow<Int>>): StateFlow<Int> =
        combine(inputs) { it.sum() }.stateIn(scope, SharingStarted.Eagerly, 0)

    override fun observe(input: StateFlow<Int>, observer: Consumer<Int>) {
        scope.launch { input.collect { observer.accept(it) } }
    }

    override fun close(): Unit = scope.cancel()
}

/** Derives with `derivedStateOf`, and observes as Compose's own layout and drawing do, with no composition. */
public class ComposePeer : StatePeer<State<Int>>, AutoCloseable {
    private val source = mutableStateOf<Number>(0)
    private val reads = SnapshotStateObserver { it() }.apply { start() }

    @Suppress("UNCHECKED_CAST") override fun source(): State<Int> = source as State<Int>

    override fun set(value: Number) {
        source.value = value
        Snapshot.sendApplyNotifications()
    }

    override fun map(input: State<Int>, function: UnaryOperator<Int>): State<Int> = derivedStateOf {
        function.apply(input.value)
    }

    override fun sum(inputs: List<State<Int>>): State<Int> = derivedStateOf { inputs.sumOf { it.value } }

    override fun observe(input: State<Int>, observer: Consumer<Int>) {
        Snapshot.notifyObjectsInitialized()
        Reader { observer.accept(input.value) }.read()
    }

    override fun close(): Unit = reads.stop()

    private inner class Reader(private val block: () -> Unit) {
        fun read() = reads.observeReads(this, Reader::read, block)
    }
}

/** One value that a coroutine on `Dispatchers.Default` collects. Each function returns its setter. */
public class CollectedState<M : Any> : AutoCloseable {
    private val scope = CoroutineScope(Dispatchers.Default)

    public fun property(initial: M, collector: Consumer<M>): Consumer<M> {
        val property = MutableProperty(initial)
        scope.launch { property.asStateFlow().collect { collector.accept(it) } }
        return Consumer { property.set(it) }
    }

    public fun stateFlow(initial: M, collector: Consumer<M>): Consumer<M> {
        val flow = MutableStateFlow(initial)
        scope.launch { flow.collect { collector.accept(it) } }
        return Consumer { flow.value = it }
    }

    override fun close(): Unit = scope.cancel()
}

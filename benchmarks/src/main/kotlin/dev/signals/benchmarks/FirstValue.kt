package dev.signals.benchmarks

import dev.signals.MutableSignal
import dev.signals.coroutines.asFlow
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.MutableSharedFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking

/** A program that collects one value of a signal, and prints how many nanoseconds that took. */
public object FirstSignalValue {
    @JvmStatic
    public fun main(args: Array<String>) {
        val start = System.nanoTime()
        val signal = MutableSignal<String>()
        collectFirst(start, signal.asFlow()) { signal.emit("first") }
    }
}

/** The same program with a shared flow. */
public object FirstSharedFlowValue {
    @JvmStatic
    public fun main(args: Array<String>) {
        val start = System.nanoTime()
        val flow = MutableSharedFlow<String>(extraBufferCapacity = 1)
        collectFirst(start, flow) { check(flow.tryEmit("first")) }
    }
}

private fun collectFirst(start: Long, flow: Flow<String>, emit: () -> Unit) = runBlocking {
    launch(start = CoroutineStart.UNDISPATCHED) {
        flow.first()
        println(System.nanoTime() - start)
    }
    emit()
}

package dev.signals.benchmarks

import dev.signals.MutableSignal
import dev.signals.coroutines.asFlow
import dev.signals.coroutines.emitSuspending
import java.util.concurrent.CompletableFuture
import java.util.concurrent.Executors
import java.util.function.Consumer
import java.util.function.IntFunction
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.channels.awaitClose
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.MutableSharedFlow
import kotlinx.coroutines.flow.buffer
import kotlinx.coroutines.flow.callbackFlow
import kotlinx.coroutines.flow.consumeAsFlow
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext

/** The coroutine side of the benchmarks. Each function starts a consumer on one other thread and returns its input. */
public class Coroutines<M : Any> : AutoCloseable {
    private val dispatcher = Executors.newSingleThreadExecutor().asCoroutineDispatcher()
    private val job = Job()
    private val scope = CoroutineScope(job + dispatcher)

    /** The nearest that a SharedFlow comes to a direct call: unconfined collectors. */
    public fun sharedFlowInPlace(slots: List<Consumer<M>>): Consumer<M> {
        val flow = MutableSharedFlow<M>(extraBufferCapacity = 64)
        slots.forEach { slot -> scope.launch(Dispatchers.Unconfined) { flow.collect { slot.accept(it) } } }
        return Consumer { check(flow.tryEmit(it)) }
    }

    public fun channel(handler: Consumer<M>): Consumer<M> {
        val channel = Channel<M>(Channel.UNLIMITED)
        scope.launch { for (message in channel) handler.accept(message) }
        return Consumer { channel.trySend(it).getOrThrow() }
    }

    public fun channelFlow(handler: Consumer<M>): Consumer<M> {
        val channel = Channel<M>(Channel.UNLIMITED)
        collect(channel.consumeAsFlow(), handler)
        return Consumer { channel.trySend(it).getOrThrow() }
    }

    public fun sharedFlow(handler: Consumer<M>): Consumer<M> {
        val flow = MutableSharedFlow<M>(extraBufferCapacity = Int.MAX_VALUE)
        collect(flow, handler)
        return Consumer { check(flow.tryEmit(it)) }
    }

    public fun callbackFlow(handler: Consumer<M>): Consumer<M> {
        val listener = CompletableFuture<Consumer<M>>()
        val flow =
            callbackFlow<M> {
                listener.complete(Consumer { trySend(it).getOrThrow() })
                awaitClose()
            }
        collect(flow.buffer(Channel.UNLIMITED), handler)
        return listener.get()
    }

    public fun signalFlow(handler: Consumer<M>): Consumer<M> {
        val signal = MutableSignal<M>()
        collect(signal.asFlow(), handler)
        return Consumer { signal.emit(it) }
    }

    public fun emitSuspending(signals: Array<MutableSignal<M>>, messages: IntFunction<M>, calls: Int): Runnable =
        Runnable {
            runBlocking { repeat(calls) { signals[it % signals.size].emitSuspending(messages.apply(it)) } }
        }

    public fun withContext(handler: Consumer<M>, messages: IntFunction<M>, calls: Int): Runnable = Runnable {
        runBlocking { repeat(calls) { withContext(dispatcher) { handler.accept(messages.apply(it)) } } }
    }

    private fun collect(flow: Flow<M>, handler: Consumer<M>) {
        scope.launch(start = CoroutineStart.UNDISPATCHED) { flow.collect { handler.accept(it) } }
    }

    override fun close() {
        runBlocking { job.cancelAndJoin() }
        dispatcher.close()
    }
}

package dev.signals.benchmarks

import dev.signals.ConnectOptions
import dev.signals.ConnectionType
import dev.signals.MutableSignal
import dev.signals.coroutines.asFlow
import dev.signals.coroutines.connect
import dev.signals.coroutines.emitSuspending
import java.util.concurrent.CompletableFuture
import java.util.concurrent.Executors
import java.util.function.Consumer
import java.util.function.IntFunction
import kotlinx.coroutines.CoroutineDispatcher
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

/**
 * The consumers that are coroutines. Each function starts one and returns its input, which a plain thread calls. They
 * run on a thread of their own, or on `Dispatchers.Default` if made by [onDefault].
 */
public class Coroutines<M : Any> private constructor(private val dispatcher: CoroutineDispatcher) : AutoCloseable {
    private val job = Job()
    private val scope = CoroutineScope(job + dispatcher)

    public constructor() : this(Executors.newSingleThreadExecutor().asCoroutineDispatcher())

    /** The nearest that a SharedFlow comes to a direct call: unconfined collectors. */
    public fun sharedFlowInPlace(slots: List<Consumer<M>>): Consumer<M> {
        val flow = MutableSharedFlow<M>(extraBufferCapacity = 64)
        slots.forEach { slot -> scope.launch(Dispatchers.Unconfined) { flow.collect { slot.accept(it) } } }
        return Consumer { check(flow.tryEmit(it)) }
    }

    public fun channel(handler: Consumer<M>): Consumer<M> = channel(Channel.UNLIMITED, handler)

    public fun conflatedChannel(handler: Consumer<M>): Consumer<M> = channel(Channel.CONFLATED, handler)

    private fun channel(capacity: Int, handler: Consumer<M>): Consumer<M> {
        val channel = Channel<M>(capacity)
        scope.launch { for (message in channel) handler.accept(message) }
        return Consumer { channel.trySend(it).getOrThrow() }
    }

    public fun channelFlow(handler: Consumer<M>): Consumer<M> {
        val channel = Channel<M>(Channel.UNLIMITED)
        collect(channel.consumeAsFlow(), handler)
        return Consumer { channel.trySend(it).getOrThrow() }
    }

    public fun sharedFlow(handler: Consumer<M>): Consumer<M> = sharedFlow(listOf(handler))

    public fun sharedFlow(handlers: List<Consumer<M>>): Consumer<M> {
        val flow = MutableSharedFlow<M>(extraBufferCapacity = Int.MAX_VALUE)
        handlers.forEach { collect(flow, it) }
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

    public fun signalFlow(handlers: List<Consumer<M>>): Consumer<M> {
        val signal = MutableSignal<M>()
        handlers.forEach { collect(signal.asFlow(), it) }
        return Consumer { signal.emit(it) }
    }

    public fun conflatedSignalFlow(handler: Consumer<M>): Consumer<M> {
        val signal = MutableSignal<M>()
        collect(signal.asFlow(ConnectOptions.of(ConnectionType.QUEUED).conflated()), handler)
        return Consumer { signal.emit(it) }
    }

    public fun suspendingSlot(handler: Consumer<M>): Consumer<M> {
        val signal = MutableSignal<M>()
        signal.connect(scope) { handler.accept(it) }
        return Consumer { signal.emit(it) }
    }

    public fun shortSignalCollector(handler: Consumer<M>): Consumer<M> {
        val signal = MutableSignal<M>()
        return Consumer { message ->
            val collector = scope.launch(Dispatchers.Unconfined) { signal.asFlow().collect { handler.accept(it) } }
            signal.emit(message)
            collector.cancel()
        }
    }

    public fun shortSharedFlowCollector(handler: Consumer<M>): Consumer<M> {
        val flow = MutableSharedFlow<M>(extraBufferCapacity = 1)
        return Consumer { message ->
            val collector = scope.launch(Dispatchers.Unconfined) { flow.collect { handler.accept(it) } }
            check(flow.tryEmit(message))
            collector.cancel()
        }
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
        if (dispatcher !== Dispatchers.Default) (dispatcher as AutoCloseable).close()
    }

    public companion object {
        @JvmStatic public fun <M : Any> onDefault(): Coroutines<M> = Coroutines(Dispatchers.Default)
    }
}

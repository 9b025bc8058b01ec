package dev.signals.benchmarks

import dev.signals.ConnectionType
import dev.signals.MutableSignal
import dev.signals.coroutines.asFlow
import dev.signals.coroutines.awaitAfter
import dev.signals.coroutines.connect
import dev.signals.coroutines.connectOptions
import dev.signals.coroutines.emitSuspending
import java.util.function.Consumer
import java.util.function.IntFunction
import java.util.function.ObjIntConsumer
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.MutableSharedFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.onSubscription
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking

private const val CAPACITY = 64

/** Sends the given number of messages from one coroutine, and returns when that coroutine has finished. */
public typealias Sender<M> = ObjIntConsumer<IntFunction<M>>

/** The works whose sender suspends. The sender and its consumer both run on `Dispatchers.Default`. */
public class SuspendingSenders<M : Any> : AutoCloseable {
    private val job = Job()
    private val scope = CoroutineScope(job + Dispatchers.Default)

    public fun blockingQueuedSlot(handler: Consumer<M>): Sender<M> {
        val signal = MutableSignal<M>()
        signal.connect(scope, ConnectionType.BLOCKING_QUEUED) { handler.accept(it) }
        return sender { signal.emitSuspending(it) }
    }

    public fun actor(handler: Consumer<M>): Sender<M> {
        val mailbox = Channel<Pair<M, CompletableDeferred<Unit>>>(Channel.UNLIMITED)
        scope.launch {
            for ((message, done) in mailbox) {
                handler.accept(message)
                done.complete(Unit)
            }
        }
        return sender {
            val done = CompletableDeferred<Unit>()
            mailbox.send(it to done)
            done.await()
        }
    }

    public fun boundedSignalFlow(handler: Consumer<M>): Sender<M> {
        val signal = MutableSignal<M>()
        collect(signal.asFlow(connectOptions(capacity = CAPACITY)), handler)
        return sender { signal.emitSuspending(it) }
    }

    public fun boundedChannel(handler: Consumer<M>): Sender<M> {
        val channel = Channel<M>(CAPACITY)
        scope.launch { for (message in channel) handler.accept(message) }
        return sender { channel.send(it) }
    }

    public fun boundedSharedFlow(handler: Consumer<M>): Sender<M> {
        val flow = MutableSharedFlow<M>(extraBufferCapacity = CAPACITY)
        collect(flow, handler)
        return sender { flow.emit(it) }
    }

    public fun awaitAfter(handler: Consumer<M>): Sender<M> {
        val replies = MutableSignal<M>()
        return sender { message -> handler.accept(replies.awaitAfter { replies.emit(message) }) }
    }

    public fun firstOnSubscription(handler: Consumer<M>): Sender<M> {
        val replies = MutableSharedFlow<M>(extraBufferCapacity = 1)
        return sender { message -> handler.accept(replies.onSubscription { check(replies.tryEmit(message)) }.first()) }
    }

    private inline fun sender(crossinline send: suspend (M) -> Unit): Sender<M> = Sender { messages, count ->
        runBlocking(Dispatchers.Default) { repeat(count) { send(messages.apply(it)) } }
    }

    private fun collect(flow: Flow<M>, handler: Consumer<M>) {
        scope.launch(start = CoroutineStart.UNDISPATCHED) { flow.collect { handler.accept(it) } }
    }

    override fun close() {
        runBlocking { job.cancelAndJoin() }
    }
}

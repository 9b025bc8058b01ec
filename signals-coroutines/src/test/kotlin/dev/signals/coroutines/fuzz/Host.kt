package dev.signals.coroutines.fuzz

import dev.signals.coroutines.asDispatcher
import dev.signals.coroutines.asLoop
import dev.signals.coroutines.closeSuspending
import dev.signals.coroutines.limited
import dev.signals.loop.EventLoop
import dev.signals.loop.Loop
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.Executors
import kotlin.random.Random
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asCoroutineDispatcher

/** A dispatcher for scopes, a loop for objects, and the ways in which a program may stop them. */
internal class Host(private val ledger: Ledger, private val kind: Kind, private val number: Int) {
    enum class Kind {
        EVENT_LOOP,
        POOL_LANE,
        EXECUTOR,
        DEFAULT,
        LIMITED,
        UNCONFINED,
    }

    val loop: Loop
    val dispatcher: CoroutineDispatcher
    private val threads = ConcurrentLinkedQueue<Thread>()

    /** The first is the orderly one. */
    private val stops = LinkedHashMap<String, suspend () -> Unit>()

    init {
        when (kind) {
            Kind.EVENT_LOOP -> {
                val events = EventLoop.startOn(toString(), ::newThread)
                loop = events
                dispatcher = events.asDispatcher()
                stops["closeSuspending"] = { events.closeSuspending() }
                stops["closeNow"] = { events.closeNow() }
                stops["quit"] = { events.quit() }
            }
            Kind.POOL_LANE -> {
                val pool = Executors.newFixedThreadPool(2, ::newThread)
                loop = Loop.serial(pool)
                dispatcher = loop.asDispatcher()
                stops["shutdown"] = { pool.shutdown() }
                stops["shutdownNow"] = { pool.shutdownNow() }
            }
            Kind.EXECUTOR -> {
                val closeable = Executors.newSingleThreadExecutor(::newThread).asCoroutineDispatcher()
                // The JDK can strand any coroutine in the queue if a shutdown races the start of the first thread.
                closeable.executor.execute {}
                dispatcher = closeable
                loop = closeable.asLoop()
                stops["close"] = { closeable.close() }
            }
            Kind.DEFAULT,
            Kind.LIMITED -> {
                dispatcher = if (kind == Kind.DEFAULT) Dispatchers.Default else Dispatchers.IO.limited(1)
                loop = dispatcher.asLoop()
            }
            Kind.UNCONFINED -> {
                dispatcher = Dispatchers.Unconfined
                loop = Loop.serial(Runnable::run)
            }
        }
        loop.setErrorHandler { failure, source -> ledger.accept(failure, "the error handler, from $source") }
    }

    private fun newThread(body: Runnable) = Thread(body, toString()).also(threads::add)

    suspend fun stop(random: Random) {
        val (way, stop) = stops.entries.randomOrNull(random) ?: return
        ledger.loopStopped = true
        ledger.steps += "${ledger.now()}: $way $this"
        stop()
    }

    suspend fun close() {
        ledger.loopStopped = true
        stops.values.firstOrNull()?.invoke()
        ledger.expect("the threads of $this ended") { threads.none(Thread::isAlive) }
    }

    override fun toString() = "$kind $number"
}

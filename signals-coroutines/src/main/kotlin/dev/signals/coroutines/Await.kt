package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.SenderClosedException
import dev.signals.Source
import dev.signals.coroutines.internal.ConsumerName
import dev.signals.coroutines.internal.InboxReader
import dev.signals.coroutines.internal.QUEUED
import dev.signals.coroutines.internal.engine
import dev.signals.spi.Inbox
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive

private val ONCE = QUEUED.singleShot()

/**
 * Suspends until the next emit, and returns its value. It connects before it first suspends, and leaves no connection
 * behind however it ends, by cancellation or `withTimeout` too.
 *
 * @throws SenderClosedException if the sender closes first, or is closed
 */
public suspend fun <T> Source<T, *>.await(): T = firstValue(ONCE, { true }, {})

/**
 * Like [await], for the first value that passes [predicate], which runs in the caller's coroutine and misses no value.
 */
public suspend fun <T> Source<T, *>.await(predicate: (T) -> Boolean): T = firstValue(QUEUED, predicate) {}

/**
 * Connects, runs [trigger] in the caller's coroutine, and then does [await], so a reply that comes during the trigger
 * is not missed. What the trigger throws is thrown from here. If the sender is closed already, the trigger does not
 * run.
 */
public suspend fun <T> Source<T, *>.awaitAfter(predicate: (T) -> Boolean = { true }, trigger: suspend () -> Unit): T =
    firstValue(QUEUED, predicate, trigger)

private suspend fun <T> Source<T, *>.firstValue(
    options: ConnectOptions,
    predicate: (T) -> Boolean,
    trigger: suspend () -> Unit,
): T {
    val context = currentCoroutineContext()
    context.ensureActive()
    val reader = InboxReader(context)
    var found: Any? = Inbox.EMPTY
    engine.subscribe(this, options, ConsumerName("a coroutine that awaits it"), reader).use { inbox ->
        if (!inbox.isEnded) trigger()
        reader.forEach(inbox) {
            if (predicate(it)) {
                found = it
                inbox.close()
            }
        }
    }
    @Suppress("UNCHECKED_CAST")
    return if (found === Inbox.EMPTY) throw SenderClosedException(this) else found as T
}

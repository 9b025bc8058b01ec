package dev.signals.coroutines

import dev.signals.SenderClosedException
import dev.signals.Source
import dev.signals.coroutines.internal.AWAITER
import dev.signals.coroutines.internal.FirstValue
import dev.signals.coroutines.internal.InboxReader
import dev.signals.coroutines.internal.QUEUED
import dev.signals.coroutines.internal.engine
import dev.signals.spi.Inbox
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive

/** The default predicate, with which no value needs to be queued. */
private val ANY: (Any?) -> Boolean = { true }

/**
 * Suspends until the next emit, and returns its value. It connects before it first suspends, and leaves no connection
 * behind however it ends, by cancellation or `withTimeout` too.
 *
 * @throws SenderClosedException if the sender closes first, or is closed
 */
public suspend fun <T> Source<T, *>.await(): T = nextValue(null)

/**
 * Like [await], for the first value that passes [predicate], which runs in the caller's coroutine and misses no value.
 */
public suspend fun <T> Source<T, *>.await(predicate: (T) -> Boolean): T = firstPassing(predicate) {}

/**
 * Connects, runs [trigger] in the caller's coroutine, and then does [await], so a reply that comes during the trigger
 * is not missed. What the trigger throws is thrown from here. If the sender is closed already, the trigger does not
 * run.
 */
public suspend fun <T> Source<T, *>.awaitAfter(predicate: (T) -> Boolean = ANY, trigger: suspend () -> Unit): T =
    if (predicate === ANY) nextValue(trigger) else firstPassing(predicate, trigger)

private suspend fun <T> Source<T, *>.nextValue(trigger: (suspend () -> Unit)?): T {
    val context = currentCoroutineContext()
    context.ensureActive()
    return FirstValue(this, isSingleShot = trigger == null).use { first ->
        if (trigger != null && !first.hasEnded) trigger()
        // As after any suspension, a cancellation comes before the sender's closing.
        if (first.hasEnded) context.ensureActive()
        first.await()
    }
}

/** The predicate runs in the caller's coroutine, so the values wait for it in a queue. */
private suspend fun <T> Source<T, *>.firstPassing(predicate: (T) -> Boolean, trigger: suspend () -> Unit): T {
    val context = currentCoroutineContext()
    context.ensureActive()
    val reader = InboxReader(context, this)
    var found: Any? = Inbox.EMPTY
    engine.subscribe(this, QUEUED, AWAITER, reader).use { inbox ->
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

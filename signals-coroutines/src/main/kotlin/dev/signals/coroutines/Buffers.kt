package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.Source
import dev.signals.coroutines.internal.EventBuffer
import dev.signals.coroutines.internal.QUEUED
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.flow.Flow

/**
 * Connects now, and keeps each value until one collector takes it. Use it for events that must be handled once, even if
 * nobody is collecting when they happen:
 * ```
 * val messages: Flow<String> = failed.bufferIn(viewModelScope)
 * ```
 *
 * The flow can be collected any number of times, also by several collectors at once. A value leaves the buffer only at
 * the moment when it is passed to a collector, so one that is cancelled while it waits takes no value with it. A value
 * that has been passed on is not delivered again. An operator that holds values, such as `buffer` or `flowOn`, loses
 * them when it is cancelled.
 *
 * Any thread may call this, and it does not wait. When the sender closes, the flow delivers the remaining values and
 * then completes. When [scope] is cancelled or completes, the buffer disconnects and the flow completes. The buffer
 * does not keep the scope from completing.
 *
 * @param options as for [asFlow]. Throttling and debouncing use the time of the scope's dispatcher.
 * @param onUndelivered is given each value that no collector will get: one lost to overflow or conflation, on the
 *   emitting thread, and one that is left or waits for room when the scope ends, on the thread that ends it. It is not
 *   given a value that a throttle or debounce skips. Without it, the number left is printed to standard error.
 */
public fun <T> Source<T, *>.bufferIn(
    scope: CoroutineScope,
    options: ConnectOptions = QUEUED,
    onUndelivered: ((T) -> Unit)? = null,
): Flow<T> = EventBuffer(this, options, scope.coroutineContext, onUndelivered)

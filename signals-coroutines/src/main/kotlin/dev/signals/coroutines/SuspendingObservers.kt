package dev.signals.coroutines

import dev.signals.Connection
import dev.signals.ConnectionGroup
import dev.signals.MutableSignal
import dev.signals.Property
import dev.signals.coroutines.internal.QUEUED
import dev.signals.coroutines.internal.stateAccess
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.coroutineScope

/**
 * Calls a [slot] that may suspend with the present value, and then with each new one. A slot that is busy gets only the
 * latest value, and never holds up a setter; with [SlotMode.Latest], a new value cancels the running call. A call lasts
 * until the coroutines that it has launched have ended.
 *
 * The slot runs in [scope] as a [suspending slot][connect] of a signal does, and its failures go the same way. It ends
 * by a disconnect or with the scope, whatever happens to the property's owner. Any thread may call this; it does not
 * wait, and throws if the property has failed.
 */
public fun <T> Property<T>.observe(
    scope: CoroutineScope,
    mode: SlotMode = SlotMode.Sequential,
    slot: suspend CoroutineScope.(T) -> Unit,
): Connection {
    val both = ConnectionGroup()
    val values = MutableSignal<T>()
    values.whileConnected({}, both::disconnect)
    // The value may leave and return while a call runs. That is no change, unless it has cancelled the call.
    val skipsRepeats = mode.limit == 1 && !mode.isLatest
    var last: Result<T>? = null
    val calls =
        values.connect(scope, QUEUED.conflated(), mode) { value ->
            val isRepeat = last?.let { stateAccess.same(this, it.getOrThrow(), value) } ?: false
            if (skipsRepeats) last = Result.success(value)
            if (!isRepeat) coroutineScope { slot(value) }
        }
    both.add(calls)
    var isStarted = false
    try {
        if (calls.isConnected) {
            both.add(Feeder(observe(values::emit)))
            isStarted = true
        }
    } finally {
        if (!isStarted) both.disconnect()
    }
    return both
}

/** The observer that feeds a suspending one. It runs none of the user's code, so there is nothing to wait for. */
private class Feeder(private val observer: Connection) : Connection by observer {
    override fun disconnectAndWait() {
        observer.disconnect()
    }
}

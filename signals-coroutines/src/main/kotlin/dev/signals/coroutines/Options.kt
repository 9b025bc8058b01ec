package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.ConnectionType
import dev.signals.Overflow
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/**
 * Builds [ConnectOptions] from named arguments: `connectOptions(capacity = 16, timeout = 2.seconds)`. Each means what
 * the method of [ConnectOptions] does.
 *
 * @param key names the slot for [unique] and `disconnectKey`; a `::method` reference makes a good one
 * @param capacity bounds the queue, and [overflow] says what happens when it is full; by default the emitter waits
 * @throws IllegalArgumentException for more than one of [conflated], [capacity], [throttle] and [debounce], or for an
 *   [overflow] with no [capacity]
 */
public fun connectOptions(
    type: ConnectionType = ConnectionType.AUTO,
    unique: Boolean = false,
    key: Any? = null,
    singleShot: Boolean = false,
    weak: Boolean = false,
    conflated: Boolean = false,
    capacity: Int? = null,
    overflow: Overflow = Overflow.WAIT,
    throttle: Duration? = null,
    debounce: Duration? = null,
    timeout: Duration = Duration.INFINITE,
): ConnectOptions {
    var options = ConnectOptions.of(type).withFlowControl(conflated, capacity, overflow, throttle, debounce)
    if (unique) options = options.unique()
    if (key != null) options = options.key(key)
    if (singleShot) options = options.singleShot()
    if (weak) options = options.weak()
    return if (timeout == Duration.INFINITE) options else options.timeout(timeout.toJavaDuration())
}

private fun ConnectOptions.withFlowControl(
    conflated: Boolean,
    capacity: Int?,
    overflow: Overflow,
    throttle: Duration?,
    debounce: Duration?,
): ConnectOptions {
    val asked =
        listOfNotNull(
            "conflated".takeIf { conflated },
            capacity?.let { "capacity" },
            throttle?.let { "throttle" },
            debounce?.let { "debounce" },
        )
    require(asked.size <= 1) { "A connection has one kind of flow control, but got $asked. Keep one" }
    require(capacity != null || overflow == Overflow.WAIT) { "overflow = $overflow needs a capacity" }
    return when {
        conflated -> conflated()
        capacity != null -> bounded(capacity, overflow)
        throttle != null -> throttled(throttle.toJavaDuration())
        debounce != null -> debounced(debounce.toJavaDuration())
        else -> this
    }
}

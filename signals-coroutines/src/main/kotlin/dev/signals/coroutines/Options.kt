package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.ConnectionType
import dev.signals.Overflow
import kotlin.time.Duration

/**
 * Builds [ConnectOptions] from named arguments: `connectOptions(capacity = 16, timeout = 2.seconds)`. Each argument
 * means the same as the corresponding method of [ConnectOptions].
 *
 * @param key identifies the slot for [unique] and `disconnectKey`. A `::method` reference makes a good key.
 * @param capacity bounds the queue, and [overflow] says what happens when it is full. By default the emitter waits.
 * @param priority orders the slots of a signal: a higher one is called first
 * @param throttleFirst passes a value, and drops those that follow within this time, such as a second click
 * @throws IllegalArgumentException for more than one of [conflated], [capacity], [throttle], [throttleFirst] and
 *   [debounce], or for an [overflow] with no [capacity]
 */
@Suppress("CyclomaticComplexMethod") // One line for each option.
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
    priority: Int = 0,
    throttleFirst: Duration? = null,
): ConnectOptions {
    requireOneFlowControl(
        "conflated" to conflated,
        "capacity" to (capacity != null),
        "throttle" to (throttle != null),
        "throttleFirst" to (throttleFirst != null),
        "debounce" to (debounce != null),
    )
    require(capacity != null || overflow == Overflow.WAIT) { "overflow = $overflow needs a capacity" }
    var options = ConnectOptions.of(type)
    if (conflated) options = options.conflated()
    if (capacity != null) options = options.bounded(capacity, overflow)
    if (throttle != null) options = options.throttled(throttle)
    if (throttleFirst != null) options = options.throttledFirst(throttleFirst)
    if (debounce != null) options = options.debounced(debounce)
    if (unique) options = options.unique()
    if (key != null) options = options.key(key)
    if (singleShot) options = options.singleShot()
    if (weak) options = options.weak()
    if (priority != 0) options = options.priority(priority)
    return if (timeout == Duration.INFINITE) options else options.timeout(timeout)
}

/** The signature that code compiled against 0.1.0 links to. */
@Deprecated("Kept for binary compatibility", level = DeprecationLevel.HIDDEN)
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
): ConnectOptions =
    connectOptions(type, unique, key, singleShot, weak, conflated, capacity, overflow, throttle, debounce, timeout, 0)

private fun requireOneFlowControl(vararg kinds: Pair<String, Boolean>) {
    val asked = kinds.filter { it.second }.map { it.first }
    require(asked.size <= 1) { "A connection has one kind of flow control, but got $asked. Keep one" }
}

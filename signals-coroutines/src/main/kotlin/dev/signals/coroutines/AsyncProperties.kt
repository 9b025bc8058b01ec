package dev.signals.coroutines

import dev.signals.AsyncProperty
import dev.signals.AsyncValue
import dev.signals.coroutines.internal.CoroutineLoader
import dev.signals.coroutines.internal.NamedFunction
import dev.signals.coroutines.internal.PropertyStateFlow
import dev.signals.coroutines.internal.stateAccess
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.first

/**
 * A property whose value [load] gives for the present [key], as [AsyncProperty] describes:
 * ```
 * val hits = viewModelScope.asyncProperty({ query.value }, debounce = 300.milliseconds) { repository.search(it) }
 * ```
 *
 * [key] is tracked like a computed's function. [load] is not tracked. It runs in this scope, with the context that
 * `Diagnostics` carries from the set that caused it, and is cancelled at once by a new key or a reload. What it throws,
 * a timeout too, gives `Failed` and leaves the scope alive. What listeners throw at its result goes to the scope's
 * `CoroutineExceptionHandler`. Once the scope has ended, no load runs.
 *
 * @param debounce how long a load waits after a change of key. The first load and a reload do not wait.
 * @param linger how long loads go on after the last observer has gone, as while a screen is recreated
 * @throws IllegalArgumentException if a duration is negative
 */
public fun <K, T> CoroutineScope.asyncProperty(
    key: () -> K,
    debounce: Duration = Duration.ZERO,
    linger: Duration = 5.seconds,
    load: suspend CoroutineScope.(K) -> T,
): AsyncProperty<T> =
    stateAccess.asyncProperty(
        NamedFunction(key),
        CoroutineLoader<K, T>(this, debounce, linger, stream = false) { present, results ->
            results.ready(coroutineScope { load(present) })
        },
    )

/** An [asyncProperty] with no key, which loads when it is first observed and at each `reload()`. */
public fun <T> CoroutineScope.asyncProperty(
    linger: Duration = 5.seconds,
    load: suspend CoroutineScope.() -> T,
): AsyncProperty<T> = asyncProperty({}, linger = linger) { load() }

/**
 * Like [asyncProperty], but each value of the key's [flow] is `Ready` in turn. An observer that comes after the linger
 * has the flow collected again, and sees the last result meanwhile. A flow that completes with no value gives `Failed`
 * with a [NoSuchElementException].
 */
public fun <K, T> CoroutineScope.flowProperty(
    key: () -> K,
    debounce: Duration = Duration.ZERO,
    linger: Duration = 5.seconds,
    flow: (K) -> Flow<T>,
): AsyncProperty<T> =
    stateAccess.asyncProperty(
        NamedFunction(key),
        CoroutineLoader<K, T>(this, debounce, linger, stream = true) { present, results ->
            var isEmpty = true
            flow(present).collect {
                isEmpty = false
                results.ready(it)
            }
            if (isEmpty) throw NoSuchElementException("The flow of a flowProperty completed with no value")
        },
    )

/** A [flowProperty] with no key. */
public fun <T> CoroutineScope.flowProperty(linger: Duration = 5.seconds, flow: () -> Flow<T>): AsyncProperty<T> =
    flowProperty({}, linger = linger) { flow() }

/**
 * Returns the value for the present key, or throws its failure. While that is loading, it suspends as an observer, so
 * it starts the load, and follows changes of the key. Cancelling it removes only that observer.
 *
 * @throws CancellationException if the property's scope or owner ends, or has ended, before there is a result
 */
public suspend fun <T> AsyncProperty<T>.await(): T =
    when (val outcome = PropertyStateFlow(stateAccess.outcomeOf(this)).first { it !is AsyncValue.Loading }) {
        is AsyncValue.Failed -> throw outcome.error
        else -> (outcome as AsyncValue.Ready<T>).value
    }

/** What the load for the present key has thrown, or null unless this is `Failed`. */
public val AsyncValue<*>.errorOrNull: Throwable?
    get() = (this as? AsyncValue.Failed)?.error

/** The value for the present key, or null unless this is `Ready`. Unlike `latest`, it is never an old key's. */
public val <T> AsyncValue<T>.valueOrNull: T?
    get() = (this as? AsyncValue.Ready<T>)?.value

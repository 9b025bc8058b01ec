package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.Connectable
import dev.signals.Connection
import dev.signals.ConnectionType
import dev.signals.Query
import dev.signals.Signal
import dev.signals.Signal0
import dev.signals.Signal2
import dev.signals.Signal3
import dev.signals.Source
import dev.signals.coroutines.internal.SlotWorker
import dev.signals.coroutines.internal.engine
import dev.signals.spi.Named
import dev.signals.spi.Question
import kotlin.reflect.KCallable
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job

/**
 * Connects a slot that may suspend. Any thread may call this; it does not wait, and the slot is connected when it
 * returns.
 *
 * The slot runs in the context of [scope], by default one call at a time, in order. Calls are queued: only in an
 * unconfined scope does one start inside the emit. The connection is a child of the scope: cancelling the scope
 * disconnects at once and cancels a running call, and the scope does not complete while it is connected. It also ends
 * by a disconnect, and after the queued calls when the sender closes. With a cancelled scope or a closed sender it is
 * not connected.
 *
 * What the slot throws, a `withTimeout` inside it included, goes to a waiting emitter, else to the scope's
 * `CoroutineExceptionHandler`, else to the error handler. The connection and the scope live on.
 *
 * @param type `AUTO` and `QUEUED` queue the call; with `BLOCKING_QUEUED` the emit also waits until it has finished
 * @throws IllegalArgumentException for `DIRECT`, since a slot that may suspend cannot run inside a plain emit
 */
public fun <T> Signal<T>.connect(
    scope: CoroutineScope,
    type: ConnectionType = ConnectionType.AUTO,
    mode: SlotMode = SlotMode.Sequential,
    slot: suspend (T) -> Unit,
): Connection = connect(scope, ConnectOptions.of(type), mode, slot)

/** Connects a suspending slot with any [options] but `weak`. `unique` compares the scope, and the slot or key. */
public fun <T> Signal<T>.connect(
    scope: CoroutineScope,
    options: ConnectOptions,
    mode: SlotMode = SlotMode.Sequential,
    slot: suspend (T) -> Unit,
): Connection = connectIn(scope, options, mode, slot, slot)

/** Cuts the connections to this slot or `::method` in [scope], without waiting, and returns whether there was one. */
public fun <T> Signal<T>.disconnect(scope: CoroutineScope, slot: suspend (T) -> Unit): Boolean =
    disconnectIn(scope, slot)

/** Connects a suspending slot of no argument, as for a [Signal]. */
public fun Signal0.connect(
    scope: CoroutineScope,
    type: ConnectionType = ConnectionType.AUTO,
    mode: SlotMode = SlotMode.Sequential,
    slot: suspend () -> Unit,
): Connection = connect(scope, ConnectOptions.of(type), mode, slot)

/** Connects a suspending slot with any [options] but `weak`. `unique` compares the scope, and the slot or key. */
public fun Signal0.connect(
    scope: CoroutineScope,
    options: ConnectOptions,
    mode: SlotMode = SlotMode.Sequential,
    slot: suspend () -> Unit,
): Connection = connectIn(scope, options, mode, slot) { slot() }

/** Cuts the connections to this slot or `::method` in [scope], without waiting, and returns whether there was one. */
public fun Signal0.disconnect(scope: CoroutineScope, slot: suspend () -> Unit): Boolean = disconnectIn(scope, slot)

/** Connects a suspending slot of two arguments, as for a [Signal]. */
public fun <A, B> Signal2<A, B>.connect(
    scope: CoroutineScope,
    type: ConnectionType = ConnectionType.AUTO,
    mode: SlotMode = SlotMode.Sequential,
    slot: suspend (A, B) -> Unit,
): Connection = connect(scope, ConnectOptions.of(type), mode, slot)

/** Connects a suspending slot with any [options] but `weak`. `unique` compares the scope, and the slot or key. */
public fun <A, B> Signal2<A, B>.connect(
    scope: CoroutineScope,
    options: ConnectOptions,
    mode: SlotMode = SlotMode.Sequential,
    slot: suspend (A, B) -> Unit,
): Connection = connectIn(scope, options, mode, slot) { (a, b) -> slot(a, b) }

/** Cuts the connections to this slot or `::method` in [scope], without waiting, and returns whether there was one. */
public fun <A, B> Signal2<A, B>.disconnect(scope: CoroutineScope, slot: suspend (A, B) -> Unit): Boolean =
    disconnectIn(scope, slot)

/** Connects a suspending slot of three arguments, as for a [Signal]. */
public fun <A, B, C> Signal3<A, B, C>.connect(
    scope: CoroutineScope,
    type: ConnectionType = ConnectionType.AUTO,
    mode: SlotMode = SlotMode.Sequential,
    slot: suspend (A, B, C) -> Unit,
): Connection = connect(scope, ConnectOptions.of(type), mode, slot)

/** Connects a suspending slot with any [options] but `weak`. `unique` compares the scope, and the slot or key. */
public fun <A, B, C> Signal3<A, B, C>.connect(
    scope: CoroutineScope,
    options: ConnectOptions,
    mode: SlotMode = SlotMode.Sequential,
    slot: suspend (A, B, C) -> Unit,
): Connection = connectIn(scope, options, mode, slot) { (a, b, c) -> slot(a, b, c) }

/** Cuts the connections to this slot or `::method` in [scope], without waiting, and returns whether there was one. */
public fun <A, B, C> Signal3<A, B, C>.disconnect(scope: CoroutineScope, slot: suspend (A, B, C) -> Unit): Boolean =
    disconnectIn(scope, slot)

/**
 * Connects a suspending slot that answers, as a blocking-queued one of a [Signal]. A call that is cancelled gives no
 * answer.
 */
public fun <T, R> Query<T, R>.connect(
    scope: CoroutineScope,
    options: ConnectOptions = ConnectOptions.of(ConnectionType.BLOCKING_QUEUED),
    mode: SlotMode = SlotMode.Sequential,
    slot: suspend (T) -> R,
): Connection =
    SlotWorker<Question<T, R>>(scope, mode, { it.answer(slot(it.value())) }) {
            engine.subscribe(this, options, ScopedSlot(scope, slot), it)
        }
        .start()

/** Cuts the connections to this slot or `::method` in [scope], without waiting, and returns whether there was one. */
public fun <T, R> Query<T, R>.disconnect(scope: CoroutineScope, slot: suspend (T) -> R): Boolean =
    disconnectIn(scope, slot)

private fun <T> Source<T, *>.connectIn(
    scope: CoroutineScope,
    options: ConnectOptions,
    mode: SlotMode,
    slot: Any,
    body: suspend (T) -> Unit,
): Connection = SlotWorker(scope, mode, body) { engine.subscribe(this, options, ScopedSlot(scope, slot), it) }.start()

private fun Connectable<*>.disconnectIn(scope: CoroutineScope, slot: Any): Boolean =
    engine.disconnect(this, null, ScopedSlot(scope, slot)::equals)

private class ScopedSlot(scope: CoroutineScope, private val slot: Any) : Named {
    private val owner: Any = scope.coroutineContext[Job] ?: scope

    override fun equals(other: Any?) = other is ScopedSlot && other.owner === owner && other.slot == slot

    override fun hashCode() = slot.hashCode()

    override fun toString() =
        "the suspending slot " + ((slot as? KCallable<*>)?.let { "::" + it.name } ?: slot.javaClass.name)
}

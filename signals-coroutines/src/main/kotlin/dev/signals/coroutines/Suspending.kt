package dev.signals.coroutines

import dev.signals.Args0
import dev.signals.Args2
import dev.signals.Args3
import dev.signals.Connection
import dev.signals.Emitter
import dev.signals.LoopThread
import dev.signals.MutableQuery
import dev.signals.MutableSignal0
import dev.signals.MutableSignal2
import dev.signals.MutableSignal3
import dev.signals.SignalObject
import dev.signals.coroutines.internal.advanceIn
import dev.signals.coroutines.internal.awaitingTurn
import dev.signals.coroutines.internal.drive
import dev.signals.coroutines.internal.engine
import dev.signals.coroutines.internal.finishWithoutResult
import dev.signals.loop.DeadlockException
import dev.signals.loop.DeliveryException
import dev.signals.loop.EventLoop
import java.util.function.Predicate
import kotlin.time.Duration
import kotlin.time.toJavaDuration
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive

/**
 * Does `emit`, with each wait turned into a suspension: it resumes when every blocking-queued slot has finished,
 * suspending ones included, and every full queue has taken the value. It blocks no thread, so a receiver may live on
 * the caller's own loop. Direct slots run in the caller's coroutine. Failures are thrown as by `emit`, and with a
 * closed or blocked owner it does nothing.
 *
 * Cancelling it withdraws a call that has not started, and skips the slots after it. A call that has started runs on,
 * and its failure goes to the error handler. A caller that is cancelled already emits nothing.
 *
 * @throws DeadlockException if a slot would wait for itself, directly or round a cycle
 * @throws DeliveryException if a receiver has no loop or a closed one, a queue is full, or a connection's timeout
 *   passes
 */
public suspend fun <T> Emitter<T>.emitSuspending(value: T) {
    val context = currentCoroutineContext()
    context.ensureActive()
    val emission = engine.emit(this, value)
    if (emission.advanceIn(context)) emission.result() else return emission.finishWithoutResult()
}

/** Emits a signal of no argument, as [emitSuspending] does one of one. */
public suspend fun MutableSignal0.emitSuspending(): Unit = emitSuspending(Args0.INSTANCE)

/** Emits a signal of two arguments, as [emitSuspending] does one of one. */
public suspend fun <A, B> MutableSignal2<A, B>.emitSuspending(first: A, second: B): Unit =
    emitSuspending(Args2(first, second))

/** Emits a signal of three arguments, as [emitSuspending] does one of one. */
public suspend fun <A, B, C> MutableSignal3<A, B, C>.emitSuspending(first: A, second: B, third: C): Unit =
    emitSuspending(Args3(first, second, third))

/** Does [MutableQuery.askAll], with the waits, cancellation and failures of [emitSuspending]. */
public suspend fun <T, R> MutableQuery<T, R>.askAllSuspending(value: T): List<R> = ask(value, null)

/** Does [MutableQuery.askLast], with the waits, cancellation and failures of [emitSuspending]. */
public suspend fun <T, R> MutableQuery<T, R>.askLastSuspending(value: T): R? = ask(value, null).lastOrNull()

/** Does [MutableQuery.askFirst], with the waits, cancellation and failures of [emitSuspending]. */
public suspend fun <T, R> MutableQuery<T, R>.askFirstSuspending(value: T, predicate: (R) -> Boolean): R? =
    ask(value) { predicate(it) }.lastOrNull()

private suspend fun <T, R> MutableQuery<T, R>.ask(value: T, test: Predicate<R>?): List<R> {
    currentCoroutineContext().ensureActive()
    return engine.ask(this, value, test).drive()
}

/**
 * Runs [function] on this object's loop, in order with its queued calls, and returns its result or throws what it
 * threw. It suspends and is cancelled as [emitSuspending] is, so it may be called on the object's own loop.
 *
 * @param timeout by the loop's clock
 * @throws DeliveryException if the object has no loop, it or its loop closes first, or the timeout passes
 */
public suspend fun <R> SignalObject.invokeSuspending(timeout: Duration = Duration.INFINITE, function: () -> R): R {
    require(!timeout.isNegative()) { "timeout must not be negative, but is $timeout" }
    currentCoroutineContext().ensureActive()
    return engine.invoke<R>(this, timeout.takeIf { it.isFinite() }?.toJavaDuration()) { function() }.drive()
}

/**
 * Does [Connection.disconnectAndWait], and suspends until the slot's running calls have finished. Called inside the
 * slot, it does not wait for that call. Cancellation ends only the wait: the connection is cut in any case.
 */
public suspend fun Connection.disconnectSuspending() {
    engine.disconnectAndWait(this, currentCoroutineContext().awaitingTurn()).drive()
}

/**
 * Stops new calls to this object and its children, suspends until those already accepted have run, and closes it. What
 * a debounce or throttle holds is delivered first. It also waits for the suspending slots that are connected in the
 * [scope] of one of these objects, but not for other coroutines there, which the close cancels.
 *
 * It blocks no thread, so it may be called on the object's own loop. On a closed object it returns true at once.
 * Cancellation ends only the wait: the object still closes once its calls have run.
 *
 * @param timeout by the loop's clock
 * @return false if the time ran out. The object is then closed too, and the calls that were left are reported.
 * @throws DeadlockException if called by one of the suspending slots that it would wait for
 */
public suspend fun SignalObject.drainAndClose(timeout: Duration): Boolean {
    require(!timeout.isNegative()) { "timeout must not be negative, but is $timeout" }
    return engine.drainAndClose(this, timeout.toJavaDuration(), currentCoroutineContext().awaitingTurn()).drive()
}

/**
 * Does [EventLoop.close], and suspends until the accepted calls have run. On the loop itself it returns at once.
 * Cancellation ends only the wait: the loop closes in any case.
 */
public suspend fun EventLoop.closeSuspending() {
    if (isCurrent) close() else engine.close(this).drive()
}

/** Does [LoopThread.join], and suspends until the thread has finished. Cancellation ends only the wait. */
public suspend fun LoopThread.joinSuspending() {
    engine.join(this).drive()
}

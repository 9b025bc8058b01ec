package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.LoopThread
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.loop.EventLoop
import dev.signals.loop.LoopClock
import dev.signals.testing.ManualLoop
import dev.signals.testing.SignalSpy
import kotlin.time.Duration
import kotlin.time.toJavaDuration
import kotlin.time.toKotlinDuration

/** Does [ConnectOptions.throttled] with a Kotlin duration. */
public fun ConnectOptions.throttled(interval: Duration): ConnectOptions = throttled(interval.toJavaDuration())

/** Does [ConnectOptions.throttledFirst] with a Kotlin duration. */
public fun ConnectOptions.throttledFirst(interval: Duration): ConnectOptions = throttledFirst(interval.toJavaDuration())

/** Does [ConnectOptions.debounced] with a Kotlin duration. */
public fun ConnectOptions.debounced(quiet: Duration): ConnectOptions = debounced(quiet.toJavaDuration())

/** Does [ConnectOptions.timeout] with a Kotlin duration. */
public fun ConnectOptions.timeout(timeout: Duration): ConnectOptions = timeout(timeout.toJavaDuration())

/** Does [SignalTimer.start] with a Kotlin duration. */
public fun SignalTimer.start(interval: Duration): Unit = start(interval.toJavaDuration())

/** Does [SignalTimer.startOnce] with a Kotlin duration. */
public fun SignalTimer.startOnce(delay: Duration): Unit = startOnce(delay.toJavaDuration())

/** Does [EventLoop.closeWithin] with a Kotlin duration. It blocks the calling thread. */
public fun EventLoop.closeWithin(timeout: Duration): Boolean = closeWithin(timeout.toJavaDuration())

/** Does [LoopThread.closeWithin] with a Kotlin duration. It blocks the calling thread. */
public fun LoopThread.closeWithin(timeout: Duration): Boolean = closeWithin(timeout.toJavaDuration())

/** Does [LoopThread.join] with a Kotlin duration. It blocks the calling thread. */
public fun LoopThread.join(timeout: Duration): Int = join(timeout.toJavaDuration())

/** Does [ManualLoop.advance] with a Kotlin duration. */
public fun ManualLoop.advance(duration: Duration): Int = advance(duration.toJavaDuration())

/** Does [SignalTimer.singleShot] with a Kotlin duration, and with this object as the receiver. */
public fun SignalObject.singleShot(delay: Duration, action: () -> Unit): SignalTimer =
    SignalTimer.singleShot(delay.toJavaDuration(), this, action)

/**
 * Does [SignalObject.invokeAndWait] with a Kotlin duration. It blocks the calling thread; [invokeSuspending] does not.
 */
public fun <R> SignalObject.invokeAndWait(timeout: Duration, function: () -> R): R =
    invokeAndWait<R>(timeout.toJavaDuration()) { function() }

/** Does [LoopClock.after] with a Kotlin duration. */
public fun LoopClock.after(delay: Duration, action: () -> Unit): LoopClock.Alarm = after(delay.toJavaDuration(), action)

/** Does [LoopClock.every] with a Kotlin duration. */
public fun LoopClock.every(period: Duration, action: () -> Unit): LoopClock.Alarm =
    every(period.toJavaDuration(), action)

/** Does [SignalSpy.awaitNext] with a Kotlin duration. It blocks the calling thread. */
public fun <T> SignalSpy<T>.awaitNext(timeout: Duration): T = awaitNext(timeout.toJavaDuration())

/** Does [SignalSpy.awaitNth] with a Kotlin duration. It blocks the calling thread. */
public fun <T> SignalSpy<T>.awaitNth(n: Int, timeout: Duration): T = awaitNth(n, timeout.toJavaDuration())

/** The result of `interval()`, as a Kotlin duration. */
public val SignalTimer.interval: Duration
    get() = interval().toKotlinDuration()

/** The result of `remainingTime()`, as a Kotlin duration. */
public val SignalTimer.remainingTime: Duration
    get() = remainingTime().toKotlinDuration()

/** The result of `elapsed()`, as a Kotlin duration. */
public val ManualLoop.elapsed: Duration
    get() = elapsed().toKotlinDuration()

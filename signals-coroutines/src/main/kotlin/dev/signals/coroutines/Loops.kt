package dev.signals.coroutines

import dev.signals.coroutines.internal.FixedLoopDispatcher
import dev.signals.coroutines.internal.loopOf
import dev.signals.coroutines.internal.withTimeOf
import dev.signals.loop.Loop
import kotlinx.coroutines.CoroutineDispatcher

/**
 * This dispatcher as a loop: calls run on it one at a time, in order, and never inline, not even on `Main.immediate`.
 * Any thread may call this, and it does not wait.
 *
 * The whole process shares `Default` and `IO`, so each call on them makes a new loop: keep it for the objects that must
 * take turns. Any other dispatcher has one loop, and `loop.asDispatcher().asLoop()` is `loop`. That of `Main` lasts for
 * good; another, with its error handler, lasts while you or an object holds it. Each dispatcher that is given to
 * `Dispatchers.setMain` gives `Main` a new loop, so that no test inherits another's calls.
 *
 * All code on the thread of `Main`, or of an Android `Handler`, counts as on its loop. On any other dispatcher, only
 * the loop's own calls and the coroutines on [asDispatcher] do. The loops of `Main`, a `Handler` and a test dispatcher
 * have the time that `delay` has there. The loop of a closed executor, or of a `Handler` that has quit, refuses calls.
 * With no error handler, a failure goes where that of a plain `launch` would, so it fails `runTest`.
 *
 * @throws IllegalArgumentException for an unconfined dispatcher, which has nowhere to queue a call, and for one that
 *   cannot work without a coroutine's context
 */
public fun CoroutineDispatcher.asLoop(): Loop = loopOf(this)

/**
 * This loop as a dispatcher. A coroutine on it counts as on the loop, after `delay` too, so its auto connections to the
 * loop's objects are direct. Dispatchers of one loop are equal. `delay` and `withTimeout` on it use the loop's time if
 * that is a test dispatcher's or a `Looper`'s, and else real time.
 *
 * Once the loop has closed, a coroutine that should resume on it is cancelled, with the `DeliveryException` as the
 * cause, and runs its `finally` blocks on `Dispatchers.IO`.
 */
public fun Loop.asDispatcher(): CoroutineDispatcher = FixedLoopDispatcher(this).withTimeOf(clock())

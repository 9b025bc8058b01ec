package dev.signals.coroutines

import dev.signals.coroutines.internal.DispatcherTraits
import dev.signals.coroutines.internal.FixedLoopDispatcher
import dev.signals.coroutines.internal.asLoopDispatcher
import dev.signals.coroutines.internal.loopOver
import dev.signals.coroutines.internal.withTimeOf
import dev.signals.loop.Loop
import kotlinx.coroutines.CoroutineDispatcher

/**
 * This dispatcher as a loop: calls run on it one at a time, in order, and never inline, not even on `Main.immediate`.
 * Any thread may call this, and it does not wait.
 *
 * The whole process shares `Default` and `IO`, so each call on them makes a new loop: keep it for the objects that must
 * take turns. Any other dispatcher has one loop, and `loop.asDispatcher().asLoop()` is `loop`. That of `Main` lasts for
 * good; another, with its error handler, lasts while you or an object holds it. While `Dispatchers.setMain` is in
 * force, each call on `Main` makes a new loop, so that no test inherits another's calls.
 *
 * All code on the main thread counts as on the loop of `Main`. On any other dispatcher, only the loop's own calls and
 * the coroutines on [asDispatcher] do. The loop of a test dispatcher has its virtual time. The loop of a closed
 * executor refuses calls.
 *
 * @throws IllegalArgumentException for an unconfined dispatcher, which has nowhere to queue a call
 */
public fun CoroutineDispatcher.asLoop(): Loop {
    asLoopDispatcher()?.let {
        return it.loop
    }
    val traits = DispatcherTraits(this)
    require(!traits.isUnconfined) {
        "$this cannot be a loop: it runs tasks in place, and a queued call never runs inline. Use a dispatcher that " +
            "queues, such as Dispatchers.Default or StandardTestDispatcher, or connect as DIRECT"
    }
    return loopOver(traits.canonical ?: this, traits)
}

/**
 * This loop as a dispatcher. A coroutine on it counts as on the loop, after `delay` too, so its auto connections to the
 * loop's objects are direct. Dispatchers of one loop are equal. `delay` and `withTimeout` on it use virtual time on the
 * loop of a test dispatcher, and else real time.
 *
 * Once the loop has closed, a coroutine that should resume on it is cancelled, with the `DeliveryException` as the
 * cause, and runs its `finally` blocks on `Dispatchers.IO`.
 */
public fun Loop.asDispatcher(): CoroutineDispatcher = FixedLoopDispatcher(this).withTimeOf(clock())

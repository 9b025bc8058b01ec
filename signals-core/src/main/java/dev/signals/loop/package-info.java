/**
 * Where calls run. This package knows nothing of signals.
 *
 * <p>A {@link dev.signals.loop.Loop} runs tasks one at a time, in order, on an executor or a toolkit's thread. An {@link
 * dev.signals.loop.EventLoop} is a loop with a thread to itself, and a {@link dev.signals.loop.LocalLoop} keeps the current
 * loop running while a task waits. A loop's timers take their time from a {@link dev.signals.loop.LoopClock}.
 *
 * <p>A failure that no caller waits for goes to the loop's {@link dev.signals.loop.ErrorHandler}. A call that cannot be
 * delivered ends in a {@link dev.signals.loop.DeliveryException}, and a wait that could never end in a {@link
 * dev.signals.loop.DeadlockException}.
 */
@NullMarked
package dev.signals.loop;

import org.jspecify.annotations.NullMarked;

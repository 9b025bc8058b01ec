/**
 * The waits that the library can see, and what keeps them from hanging. Not API.
 *
 * <ul>
 *   <li>{@code Wait} holds the outcome of one wait. It ends when its {@code WaitTarget} has done some work; this package
 *       knows loops only through that interface. {@code Latch} makes waits for an event that happens once.
 *   <li>{@code BlockingWaiter} parks a thread until a wait ends, and {@code CallbackWaiter} runs a callback instead,
 *       with its timeout on the clock that {@code TimeoutClocks} chooses.
 *   <li>{@code DeadlockDetector} fails one wait of each cycle.
 *   <li>{@code StoppedLoopPoller} makes the periodic checks that no blocked thread is there to make.
 *   <li>{@code JvmExit} recognises a loop that is stuck for good in {@code System.exit}.
 * </ul>
 */
@NullMarked
package dev.signals.loop.waiting;

import org.jspecify.annotations.NullMarked;

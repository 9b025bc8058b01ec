/**
 * Signals, the objects that own and receive them, and their connections.
 *
 * <ul>
 *   <li>A signal is a typed event. {@link dev.signals.MutableSignal} emits one, and {@link dev.signals.Signal} is the
 *       side that listeners connect to. The types that end in 0, 2 and 3 have that many arguments.
 *   <li>A {@link dev.signals.Slot} is a listener. Connecting one gives a {@link dev.signals.Connection};
 *       {@link dev.signals.ConnectionType} and {@link dev.signals.ConnectOptions} say where and when it runs.
 *   <li>A {@link dev.signals.SignalObject} lives on a {@link dev.signals.loop.Loop}. It owns signals or receives their
 *       calls, and closing it ends its connections.
 *   <li>A {@link dev.signals.Property} is a value that can be observed, and a {@link dev.signals.Query} is a signal whose
 *       slots answer.
 *   <li>{@link dev.signals.SignalTimer} emits by a loop's clock, and {@link dev.signals.LoopThread} is a worker thread
 *       that can be restarted.
 * </ul>
 */
@NullMarked
package dev.signals;

import org.jspecify.annotations.NullMarked;

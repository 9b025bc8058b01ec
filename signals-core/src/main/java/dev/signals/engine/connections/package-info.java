/**
 * Signals' connections, and the emit that visits them. Not API.
 *
 * <ul>
 *   <li>A {@link dev.signals.engine.connections.ConnectionList} is the engine's side of one signal. Emits read a
 *       {@link dev.signals.engine.connections.LinkSnapshot} of it, and a
 *       {@link dev.signals.engine.connections.ConnectionWatcher} may follow its changes: {@code LazySource} for
 *       {@code whileConnected}, and {@code SignalView} for {@code map}, {@code filter} and {@code merge}.
 *   <li>A {@link dev.signals.engine.connections.Link} is one connection. A {@code DirectLink} only calls its slot. A
 *       {@code TrackedLink} has options and can be waited for; it is a {@code ReceiverLink}, which runs its slot on a
 *       receiver's loop, or a {@code PulledLink}, whose consumer takes each call from a {@code LinkInbox}.
 *   <li>{@link dev.signals.engine.connections.Emission} visits the links. If one makes it wait, as a
 *       {@code BlockingCall} does, a {@code PausedEmission} keeps its place. That is an
 *       {@link dev.signals.engine.connections.Operation}, which a thread, a coroutine or a {@code FutureDriver} drives
 *       to its end.
 *   <li>{@link dev.signals.engine.connections.Drain} is the operation that lets a {@code DrainingTree} run the calls that it
 *       has accepted, and then closes it.
 * </ul>
 */
@NullMarked
package dev.signals.engine.connections;

import org.jspecify.annotations.NullMarked;

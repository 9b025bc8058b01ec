/**
 * What a connection does when values come faster than its slot should get them. It knows no link. Not API.
 *
 * <p>A {@link dev.signals.engine.flowcontrol.Gate} holds values back, and passes them on through an
 * {@link dev.signals.engine.flowcontrol.Outlet}, which a connection implements. {@code BufferGate} serves bounded and
 * conflated connections, except that {@code QueueLimitGate} serves a {@code LimitedOutlet} whose emitters wait for room. Both
 * leave waiting emitters to {@code BoundedGate}. {@code ThrottleGate} and {@code DebounceGate} go by the clock, and share
 * {@code PacedGate}.
 *
 * <p>For {@code onDropped}, each value is queued as a {@link dev.signals.engine.flowcontrol.DroppableValue}, and listed in
 * its connection's {@link dev.signals.engine.flowcontrol.DropLedger}.
 */
@NullMarked
package dev.signals.engine.flowcontrol;

import org.jspecify.annotations.NullMarked;

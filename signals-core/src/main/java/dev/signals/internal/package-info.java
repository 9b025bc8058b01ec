/**
 * Building blocks that know nothing of loops or signals. Not API.
 *
 * <ul>
 *   <li>{@code TaskQueue} is the lock-free queue behind every loop, and {@code Spinner} decides whether a thread spins
 *       before it sleeps.
 *   <li>{@code HelperThreads} runs the library's background work.
 *   <li>{@code Headroom} checks for stack space before a call that a stack overflow would leave half done.
 *   <li>{@code Checks} validates arguments, {@code Failures} combines and reports exceptions, and {@code
 *       WeakIdentityMap} attaches data to users' objects.
 *   <li>{@code Platform} tells what the runtime offers beyond Android API 26. {@code FlightEvents} and {@code
 *       LockInspector} use such features, in code marked {@code JdkOnly}.
 * </ul>
 */
@NullMarked
package dev.signals.internal;

import org.jspecify.annotations.NullMarked;

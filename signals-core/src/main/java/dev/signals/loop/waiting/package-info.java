/**
 * The waits that the library can see, and the search for deadlocks among them. Not API.
 *
 * <p>A {@link dev.signals.loop.waiting.Wait} ends when its {@link dev.signals.loop.waiting.WaitTarget} has done some
 * work. This package knows loops only through that interface.
 */
@NullMarked
package dev.signals.loop.waiting;

import org.jspecify.annotations.NullMarked;

/** The kinds of loop, and the waits that the library can see. Not API. */
@NullMarked
package dev.signals.loop.internal;

import org.jspecify.annotations.NullMarked;

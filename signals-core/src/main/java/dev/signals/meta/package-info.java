/** Connecting and invoking by name, and snapshots of what is connected. */
@NullMarked
package dev.signals.meta;

import org.jspecify.annotations.NullMarked;

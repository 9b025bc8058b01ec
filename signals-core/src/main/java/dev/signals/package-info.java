/** Objects, signals, connections, properties and timers. Start at {@link dev.signals.MutableSignal}. */
@NullMarked
package dev.signals;

import org.jspecify.annotations.NullMarked;

/** Where calls run: loops, their clocks and their failures. This package knows nothing of signals. */
@NullMarked
package dev.signals.loop;

import org.jspecify.annotations.NullMarked;

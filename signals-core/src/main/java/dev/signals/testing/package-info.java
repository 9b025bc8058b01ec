/** A spy and a hand-stepped loop, for testing code that uses signals with any test framework. */
@NullMarked
package dev.signals.testing;

import org.jspecify.annotations.NullMarked;

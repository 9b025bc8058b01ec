/**
 * Tools for testing code that uses signals, with any test framework.
 *
 * <p>{@link dev.signals.testing.SignalSpy} records what a signal emits and waits for emissions. {@link
 * dev.signals.testing.ManualLoop} runs queued calls only when the test steps it, and has virtual time for timers,
 * throttles and debounces.
 */
@NullMarked
package dev.signals.testing;

import org.jspecify.annotations.NullMarked;

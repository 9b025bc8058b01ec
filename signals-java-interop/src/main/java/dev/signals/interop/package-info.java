/**
 * Signals with the JDK's own types. {@link dev.signals.interop.Signals} has executors, futures, publishers and
 * listeners; {@link dev.signals.interop.SwingLoop} and {@link dev.signals.interop.JavaBeans} alone need
 * {@code java.desktop}.
 */
@NullMarked
package dev.signals.interop;

import org.jspecify.annotations.NullMarked;

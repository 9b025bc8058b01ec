/**
 * Binds Swing to properties. {@link dev.signals.swing.SwingBindings} binds the fields of a form and the selection of a list
 * or table. {@link dev.signals.swing.PropertyListModel} and {@link dev.signals.swing.PropertyTableModel} show any property
 * of a list.
 *
 * <p>Any thread may set the properties. Components are touched only on Swing's thread, and everything ends when its owner
 * closes, on whichever loop that owner lives.
 */
@NullMarked
package dev.signals.swing;

import org.jspecify.annotations.NullMarked;

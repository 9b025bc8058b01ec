/**
 * Lists and maps that behave as properties do. {@link dev.signals.collections.StateList} and {@link
 * dev.signals.collections.StateMap} hold the contents, and {@link dev.signals.collections.Rows} tells a receiver what
 * changed in them, or in any other property of a list or map.
 *
 * <p>A collection is one property, whose value is an immutable version of its contents, and an edit is an {@code update}
 * of that property. Each version remembers its latest edits, so a listener compares only the rows that those touched.
 */
@NullMarked
package dev.signals.collections;

import org.jspecify.annotations.NullMarked;

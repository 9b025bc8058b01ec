/** A duplicate-file finder. Start reading at {@link dev.signals.examples.duplicates.Search}. */
@NullMarked
package dev.signals.examples.duplicates;

import org.jspecify.annotations.NullMarked;

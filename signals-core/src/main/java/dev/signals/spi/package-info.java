/**
 * The seam through which this project's adapters drive the engine. It is exported to them alone, is not API, and may
 * change in any release.
 */
@NullMarked
package dev.signals.spi;

import org.jspecify.annotations.NullMarked;

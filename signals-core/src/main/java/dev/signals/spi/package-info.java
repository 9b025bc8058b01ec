/**
 * The access that this project's adapters have to the engine, starting from {@link dev.signals.spi.Engine}. It is exported to them alone, is not API, and may
 * change in any release.
 */
@NullMarked
package dev.signals.spi;

import org.jspecify.annotations.NullMarked;

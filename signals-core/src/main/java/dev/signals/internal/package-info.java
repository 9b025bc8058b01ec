/** Building blocks that know nothing of loops or signals. Not API. */
@NullMarked
package dev.signals.internal;

import org.jspecify.annotations.NullMarked;
